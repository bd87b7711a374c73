#include "setup/case.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "parakin/core/error.hpp"
#include "setup/ends.hpp"
#include "setup/symmetry.hpp"

namespace parakin::setup {
namespace {

// An instability raises an error of the first windows as much as the wave that it starts from. A
// start that gives no size for that wave counts as a faint one.
double amplification(const Settings& settings) {
    constexpr double most = 1e6;
    if (!settings.model.poisson.enabled) return 1;
    std::vector<double> density(settings.space.cells());
    for (const InitialPart& part : settings.initial) {
        for (int i = 0; part.is_maxwellian() && i < std::ssize(density); ++i)
            density[i] += part.density(settings.space.centre(i));
    }
    const auto [least, largest] = std::ranges::minmax(density);
    return largest > least ? std::min(most, largest / (largest - least)) : most;
}

// A steady run has no slices, and its one output time is 0.
Settings with_own_clock(Settings settings) {
    if (settings.follows_time()) return settings;
    settings.time = {.end = 0, .slices = 0, .fine_steps = {}};
    settings.output.samples = 1;
    return settings;
}

}  // namespace

Case::Case(Settings given, SavedStarts saved, std::vector<std::string> warnings,
           std::optional<Symmetry> found)
    : settings(with_own_clock(std::move(given))),
      methods(choose_methods(settings)),
      symmetry(found.value_or(evident_symmetry(settings, methods))),
      saved_starts(std::move(saved)),
      inherited(std::move(warnings)) {}

// Bodies may take seconds to cut the cells.
Case Case::with(Settings changed) const {
    const auto cutting = [](const Settings& of) {
        return std::tuple(of.space.axis, of.space.y, of.space.solids.size(), of.velocity.axes,
                          of.kinetic.order, of.kinetic.cfl);
    };
    Case variant(std::move(changed), saved_starts, inherited, symmetry);
    if (!settings.space.solids.empty() && cutting(variant.settings) == cutting(settings))
        variant.grid_ = grid_;
    return variant;
}

const grid::Grid& Case::grid() const {
    if (!grid_) grid_.emplace(make_grid(settings));
    return *grid_;
}

int Case::windows() const {
    return settings.is_parallel_in_time() ? (settings.time.slices - 1) / methods.window + 1 : 1;
}

// The errors of the windows add up. A converged result may be 10 tolerances off, which leaves room
// for a few windows.
drivers::PararealOptions Case::parareal_options() const {
    constexpr double few = 3;
    const PararealSettings& parareal = settings.parareal;
    const double share =
        windows() == 1 ? 1 : std::min(1.0, few / windows()) / amplification(settings);
    return {parareal.tolerance * share, parareal.max_iterations, parareal.min_slices_per_rank,
            methods.matching};
}

bool Case::carries_distribution() const {
    return settings.is_parallel_in_time() ? methods.matching : settings.has_kinetic_solver();
}

const char* Case::coarse_name() const {
    if (!kind_of(settings.mode).has_coarse_model) return "none";
    return methods.kinetic_coarse ? "kinetic" : "fluid";
}

void Case::require_built() const {
#ifndef PARAKIN_HAS_FFTW
    if (settings.model.collisions != CollisionKind::boltzmann || methods.uses_carleman) return;
    throw InputError(settings.source.locate("model.collisions") +
                     ": the radial integral of boltzmann needs FFTW, and this program was built "
                     "without it; set kinetic.integral=carleman, or install FFTW (libfftw3-dev) "
                     "and build again");
#endif
}

}  // namespace parakin::setup
