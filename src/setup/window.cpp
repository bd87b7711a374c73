#include "setup/window.hpp"

#include <algorithm>
#include <vector>

namespace parakin::setup {
namespace {

// An instability raises an error of the first windows as much as the wave that it starts from. A
// start that gives no size for that wave counts as a faint one.
double amplification(const Settings& settings) {
    constexpr double most = 1e6;
    if (!settings.model.poisson.enabled) return 1;
    const Axis& axis = settings.space.axis;
    std::vector<double> density(axis.cells);
    for (const InitialPart& part : settings.initial) {
        for (int i = 0; part.is_maxwellian() && i < axis.cells; ++i)
            density[i] += part.density(settings.space.centre(i));
    }
    const auto [least, largest] = std::ranges::minmax(density);
    return largest > least ? std::min(most, largest / (largest - least)) : most;
}

}  // namespace

int window_slices(const Settings& settings) {
    const int slices = settings.time.slices;
    return settings.mode == Mode::parareal
               ? std::min(slices, settings.parareal.window.value_or(slices))
               : slices;
}

int window_count(const Settings& settings) {
    return (settings.time.slices - 1) / window_slices(settings) + 1;
}

int most_iterations(const Settings& settings) {
    const int window = window_slices(settings);
    return std::min(window, settings.parareal.max_iterations.value_or(window));
}

bool may_stop_early(const Settings& settings) {
    return most_iterations(settings) < window_slices(settings);
}

// The errors of the windows add up. A converged result may be 10 tolerances off, which leaves room
// for a few windows.
drivers::PararealOptions parareal_options(const Settings& settings) {
    constexpr double few = 3;
    const PararealSettings& parareal = settings.parareal;
    const int windows = window_count(settings);
    const double share = windows == 1 ? 1 : std::min(1.0, few / windows) / amplification(settings);
    return {parareal.tolerance * share, parareal.max_iterations, parareal.min_slices_per_rank,
            parareal.matching};
}

}  // namespace parakin::setup
