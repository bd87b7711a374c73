#include "parakin/coupling/chapman_enskog.hpp"

#include <algorithm>
#include <cmath>

namespace parakin::coupling {

bool ChapmanEnskog::add(std::span<const Moments> moments, int cell, double weight,
                        velocity::Separable& sum) {
    constexpr double largest_part = 0.3;
    const Primitive state = primitive(moments[cell]);
    if (!maxwellian_.fit(state)) return false;

    // One-sided at an end.
    const int cells = space_.axis.cells;
    const int before = space_.periodic() ? cell - 1 : std::max(cell - 1, 0);
    const int after = space_.periodic() ? cell + 1 : std::min(cell + 1, cells - 1);
    const Primitive left = primitive(moments[(before + cells) % cells]);
    const Primitive right = primitive(moments[after % cells]);
    const double distance = std::max(after - before, 1) * space_.axis.width();

    Vector3 stress{};  // σxx, σxy and σxz
    for (int a = 0; a < 3; ++a) {
        stress[a] = -(a == 0 ? 4.0 / 3 : 1) * model_.viscosity(state) *
                    (right.velocity[a] - left.velocity[a]) / distance;
    }
    const double heat =
        -model_.conductivity(state) * (right.temperature - left.temperature) / distance;
    if (!std::isfinite(dot(stress, stress) + heat)) return false;

    const double bound = largest_part * state.density * state.temperature;
    const double scale =
        bound / std::max({bound, std::abs(stress[0]), std::hypot(stress[1], stress[2]),
                          std::abs(heat) / std::sqrt(state.temperature)});
    const double xx = scale * stress[0], xy = scale * stress[1], xz = scale * stress[2];
    sum.add(maxwellian_, weight,
            {{{{xx, xy, xz}, {xy, -0.5 * xx, 0}, {xz, 0, -0.5 * xx}}}, {scale * heat, 0, 0}});
    return true;
}

}  // namespace parakin::coupling
