#include "advice/cost/trial_run.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "advice/cost/cost.hpp"
#include "parakin/core/error.hpp"
#include "setup/initial.hpp"
#include "setup/simulation.hpp"

namespace parakin::advice {
namespace {

constexpr double iteration_seconds = 0.7;
constexpr double all_seconds = 4;
constexpr int most_slices = 32;
constexpr int fewest_cells = 8;

// On fewer cells, a spacing changes more from one to the next.
bool suits_spacing(const SpaceSettings& space, int a) {
    try {
        return !space.faces(a).empty();
    } catch (const InputError&) {
        return false;
    }
}

// Fewer cells take fewer steps too. If that is not enough, the run ends sooner.
setup::Case small_run(const setup::Case& run, double cell_step) {
    Settings settings = run.settings;
    settings.time.slices = 1;
    settings.time.fine_steps.reset();
    settings.output = {};
    settings.parareal.window.reset();
    const auto excess = [&] {
        return settings.space.cells() * steps_per_slice(run.with(settings)) * cell_step /
               iteration_seconds;
    };
    const bool saved = setup::has_saved_start(settings);
    const int dimensions = settings.space.dimensions();
    const double factor = saved ? 1 : std::pow(excess(), 1.0 / (dimensions + 1));
    settings.space = coarsened(settings.space, factor);
    TimeSettings& time = settings.time;
    const double steps = steps_per_slice(run.with(settings));
    const double kept = std::min(steps, std::max(1.0 * fewest_cells, steps / excess()));
    time.end = time.start + time.duration() * kept / steps;
    time.slices = static_cast<int>(std::min<double>(most_slices, kept));
    return run.with(std::move(settings));
}

}  // namespace

SpaceSettings coarsened(SpaceSettings space, double factor) {
    for (int a = 0; a < space.dimensions() && factor > 1; ++a) {
        const int given = space.along(a).cells;
        int& cells = space.along(a).cells;
        cells = std::min(given, std::max(fewest_cells, static_cast<int>(given / factor)));
        while (cells < given && !suits_spacing(space, a)) cells = std::min(given, 2 * cells);
    }
    return space;
}

// A run that does not get there, or cannot run on so few cells, counts as needing every iteration.
TrialRun::TrialRun(const setup::Case& run, double cell_step) {
    const setup::Case small = small_run(run, cell_step);
    iterations_ = slices_ = small.settings.time.slices;
    try {
        drivers::NoExchange exchange;
        Timers timers;
        setup::Simulation simulation(small, grid::alone(), exchange, timers);
        drivers::Driver& driver = simulation.driver();
        driver.start();
        const auto goes_on = [&] {
            return timers.elapsed() < all_seconds || simulation.trajectory().completed < 4;
        };
        while (!driver.done() && goes_on()) driver.step({});
        if (driver.done()) iterations_ = simulation.trajectory().completed;
    } catch (const std::runtime_error&) {
        return;
    }
}

// Slow convergence is that of what crosses one slice in an iteration, so it grows with the slices.
int TrialRun::iterations(int slices) const {
    const bool fast = iterations_ <= 6 && iterations_ < slices_;
    const double growth = fast ? 1 : std::max(1.0, 1.0 * slices / slices_);
    return static_cast<int>(std::min<double>(slices, std::ceil(iterations_ * growth)));
}

}  // namespace parakin::advice
