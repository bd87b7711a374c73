#include "setup/symmetry.hpp"

#include <algorithm>
#include <cmath>

#include "setup/ends.hpp"
#include "setup/initial.hpp"

namespace parakin::setup {
namespace {

Symmetry symmetry(bool even_y, bool even_z, bool swappable) {
    return {even_y, even_z, even_y && even_z && swappable};
}

// Whether the force or an end drives the gas along an axis. A force that is a formula may set in at
// any time.
bool is_pushed_along(const Settings& settings, int axis) {
    const auto drifts = [axis](const BoundarySettings& end) {
        return emits(end) && end.moves(axis);
    };
    return !settings.model.force[axis].is_zero() ||
           std::ranges::any_of(settings.space.ends(), drifts);
}

bool is_even_along(const InitialPart& part, int axis) {
    return part.is_maxwellian() && part.velocity[axis].is_zero();
}

// Whether the initial f is even along an axis, as far as the input shows without an evaluation.
bool starts_even_along(const Settings& settings, int axis) {
    return std::ranges::all_of(settings.initial,
                               [axis](const auto& part) { return is_even_along(part, axis); });
}

// In 2D: whether each part is evidently even in vz, or comes from a file without the odd sums.
bool has_even_sums(const Case& run) {
    for (std::size_t i = 0; i < run.settings.initial.size(); ++i) {
        const auto saved = run.saved_starts.find(i);
        if (saved == run.saved_starts.end() ? !is_even_along(run.settings.initial[i], 2)
                                            : saved->second.sums != 2)
            return false;
    }
    return true;
}

// The symmetry of the grid, the force and the ends.
Symmetry of_surroundings(const Settings& settings, const Methods& methods) {
    if (!methods.can_use_symmetry || settings.kinetic.symmetry == SymmetryChoice::none) return {};
    const auto& axes = settings.velocity.axes;
    const auto even = [&](int a) {
        return axes[a].lower == -axes[a].upper && !is_pushed_along(settings, a);
    };
    return symmetry(!settings.space.y && even(1), even(2), axes[1] == axes[2]);
}

// The symmetries among `wanted` that a whole slab has, to round-off.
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

Symmetry evident_symmetry(const Settings& settings, const Methods& methods) {
    const Symmetry allowed = of_surroundings(settings, methods);
    return symmetry(allowed.even_y && starts_even_along(settings, 1),
                    allowed.even_z && starts_even_along(settings, 2), allowed.swappable);
}

Symmetry find_symmetry(const Case& run) {
    const Settings& settings = run.settings;
    const Symmetry least = evident_symmetry(settings, run.methods);
    Symmetry most = of_surroundings(settings, run.methods);
    if (most == least || (settings.space.y && has_even_sums(run))) return most;
    const auto layout = velocity::Layout::full(settings.velocity.axes);
    const bool has_more = all_initial_slabs(run, layout, [&](const double* slab) {
        most = of_slab(layout, slab, most);
        return most != least;
    });
    return has_more ? most : least;
}

}  // namespace parakin::setup
