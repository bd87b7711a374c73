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
            density[i] += part.density({.x = axis.centre(i)});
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

bool may_stop_early(const Settings& settings) {
    const int window = window_slices(settings);
    return settings.parareal.max_iterations.value_or(window) < window;
}

// The errors of the windows add up. The promise allows 10 tolerances, and a few windows fit in
// that.
Settings one_window(const Settings& settings) {
    constexpr double few = 3;
    Settings window = settings;
    window.parareal.window.reset();
    if (window_count(settings) == 1) return window;
    window.time.slices = window_slices(settings);
    window.time.end = settings.time.boundary(window.time.slices);
    if (const auto steps = settings.time.fine_steps) {
        window.time.fine_steps =
            static_cast<int>(std::max(1L, 1L * *steps * window.time.slices / settings.time.slices));
    }
    for (auto* times : {&window.output.distribution, &window.output.marginal})
        std::erase_if(*times, [&](double time) { return time > window.time.end; });
    window.parareal.tolerance *=
        std::min(1.0, few / window_count(settings)) / amplification(settings);
    return window;
}

}  // namespace parakin::setup
