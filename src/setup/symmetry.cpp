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

// By the force or an end. A force that is a formula may set in at any time.
bool is_pushed_along(const Settings& settings, int axis) {
    const auto drifts = [axis](const BoundarySettings& end) {
        return end.emits() && end.moves(axis);
    };
    return !settings.model.force[axis].is_zero() ||
           std::ranges::any_of(settings.space.ends(), drifts);
}

// As far as the input shows without an evaluation.
bool starts_even_along(const Settings& settings, int axis) {
    return std::ranges::all_of(settings.initial, [axis](const InitialPart& part) {
        return part.is_maxwellian() && part.velocity[axis].is_zero();
    });
}

// Of all but the initial data.
Symmetry of_surroundings(const Settings& settings) {
    if (!can_use_symmetry(settings) || settings.kinetic.symmetry == SymmetryChoice::none) return {};
    const auto& axes = settings.velocity.axes;
    const auto even = [&](int a) {
        return axes[a].lower == -axes[a].upper && !is_pushed_along(settings, a);
    };
    return symmetry(!settings.space.y && even(1), even(2), axes[1] == axes[2]);
}

Symmetry evident(const Settings& settings) {
    const Symmetry allowed = of_surroundings(settings);
    return symmetry(allowed.even_y && starts_even_along(settings, 1),
                    allowed.even_z && starts_even_along(settings, 2), allowed.swappable);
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

bool may_drift(const Settings& settings) {
    for (int axis = settings.space.dimensions(); axis < 3; ++axis) {
        if (is_pushed_along(settings, axis) || !starts_even_along(settings, axis)) return true;
    }
    return false;
}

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
