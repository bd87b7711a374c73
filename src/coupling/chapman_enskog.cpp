#include "coupling/chapman_enskog.hpp"

#include <algorithm>
#include <cmath>

namespace parakin::coupling {

bool ChapmanEnskog::add(const Stencil& moments, double weight, velocity::Separable& sum) {
    constexpr double largest_part = 0.3;
    const Primitive state = primitive(moments.here);
    if (is_vacuum(state.density)) return true;
    if (!maxwellian_.fit(state)) return false;

    const Gas::Transport transport = gas_.transport(state);
    velocity::NonEquilibrium part;
    auto& [stress, heat] = part;
    for (int a = 0; a < 2 && moments.along[a].before != nullptr; ++a) {
        const Primitive before = primitive(*moments.along[a].before);
        const Primitive after = primitive(*moments.along[a].after);
        const double distance = moments.along[a].distance;
        const auto shear = [&](double factor, int b) {
            return -factor * transport.viscosity * (after.velocity[b] - before.velocity[b]) /
                   distance;
        };
        for (int b = 0; b < 3; ++b) {
            stress[b][b] += shear(a == b ? Gas::normal_stress_along : Gas::normal_stress_across, a);
            if (a != b) stress[b][a] = stress[a][b] += shear(1, b);
        }
        heat[a] = -transport.conductivity * (after.temperature - before.temperature) / distance;
    }
    if (!std::isfinite(dot(stress[0], stress[0]) + dot(stress[1], stress[1]) + heat[0] + heat[1]))
        return false;

    const double bound = largest_part * Gas::pressure(state);
    double largest = bound;
    for (int a = 0; a < 2; ++a) {
        largest =
            std::max({largest, std::abs(stress[a][a]), std::hypot(stress[a][1 - a], stress[a][2]),
                      std::abs(heat[a]) / std::sqrt(state.temperature)});
    }
    for (int a = 0; a < 3; ++a) {
        for (double& entry : stress[a]) entry *= bound / largest;
        heat[a] *= bound / largest;
    }
    sum.add(maxwellian_, weight, part);
    return true;
}

}  // namespace parakin::coupling
