#include "setup/symmetry.hpp"

#include <algorithm>
#include <cmath>

#include "setup/initial.hpp"
#include "setup/integral.hpp"

namespace parakin::setup {
namespace {

Symmetry symmetry(bool even_y, bool even_z, bool swappable) {
    return {even_y, even_z, even_y && even_z && swappable};
}

// Of all but the initial data. A force that is a formula may set in at any time.
Symmetry of_surroundings(const Settings& settings) {
    if (!can_use_symmetry(settings) || settings.kinetic.symmetry == SymmetryChoice::none) return {};
    const auto& axes = settings.velocity.axes;
    const auto even = [&](int a) {
        const auto drifts = [a](const BoundarySettings& end) {
            return end.emits() && end.moves(a);
        };
        return axes[a].lower == -axes[a].upper && settings.model.force[a].is_zero() &&
               std::ranges::none_of(settings.space.ends(), drifts);
    };
    return symmetry(!settings.space.y && even(1), even(2), axes[1] == axes[2]);
}

Symmetry evident(const Settings& settings) {
    const Symmetry allowed = of_surroundings(settings);
    const auto even = [&](int a) {
        return std::ranges::all_of(settings.initial, [a](const InitialPart& part) {
            return part.is_maxwellian() && part.velocity[a].is_zero();
        });
    };
    return symmetry(allowed.even_y && even(1), allowed.even_z && even(2), allowed.swappable);
}

// Those of `wanted` that a whole slab has, to round-off.
Symmetry of_slab(const velocity::Layout& layout, const double* slab, Symmetry wanted) {
    constexpr double round_off = 1e-13;
    const int ny = layout.stored(1), nz = layout.stored(2);
    const double margin = round_off * *std::max_element(slab, slab + layout.slab_size());
    const auto holds = [&](auto image_of) {
        for (int row = 0; row < layout.rows(); ++row) {
            const double* values = slab + row * layout.width();
            const double* image = slab + image_of(row / nz, row % nz) * layout.width();
            if (!std::equal(values, values + layout.width(), image,
                            [&](double a, double b) { return std::abs(a - b) <= margin; }))
                return false;
        }
        return true;
    };
    return symmetry(
        wanted.even_y && holds([&](int y, int z) { return layout.row_of(ny - 1 - y, z); }),
        wanted.even_z && holds([&](int y, int z) { return layout.row_of(y, nz - 1 - z); }),
        wanted.swappable && holds([&](int y, int z) { return layout.row_of(z, y); }));
}

}  // namespace

bool can_use_symmetry(const Settings& settings) {
    return uses_carleman(settings) ||
           (settings.space.y && settings.model.collisions != CollisionKind::boltzmann);
}

Symmetry find_symmetry(const Settings& settings) {
    const Symmetry least = evident(settings);
    Symmetry most = of_surroundings(settings);
    if (most == least) return most;
    const auto layout = velocity::Layout::full(settings.velocity.axes);
    const velocity::SlabArray f(layout.slab_size(), 1);
    for (int cell = 0; cell < settings.space.cells() && most != least; ++cell) {
        fill_initial(settings, layout, f, [cell](int /*only*/) { return cell; });
        most = of_slab(layout, f[0], most);
    }
    return most;
}

Symmetry symmetry_of(const Settings& settings) {
    return settings.kinetic.found_symmetry.value_or(evident(settings));
}

}  // namespace parakin::setup
