#include "advice/cost/trial_run.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <stdexcept>

#include "advice/cost/cost.hpp"
#include "parakin/core/error.hpp"
#include "setup/initial.hpp"
#include "setup/simulation.hpp"

namespace parakin::advice {
namespace {

// The seconds of one iteration that a trial aims for, and the most that it accepts.
constexpr double iteration_seconds = 0.7;
constexpr double longest_iteration = 6;
constexpr double all_seconds = 4;  // after which a trial ends, if it has had these iterations:
constexpr int iterations_to_try = 10;
constexpr int most_slices = 32;

// On fewer cells, a spacing changes more from one to the next.
bool suits_spacing(const SpaceSettings& space, int a) {
    try {
        return !space.faces(a).empty();
    } catch (const InputError&) {
        return false;
    }
}

// A case with the seconds of its kinetic step in one cell.
struct Trial {
    Settings settings;
    double cell_step;
};

// Nodes as far apart as the coldest gas's √θ still give its rates roughly. An integral's cost goes
// as the fourth power of their number along an axis.
void coarsen_velocities(const setup::Case& run, Trial& trial) {
    constexpr double fewest_nodes = 16;
    double coldest = HUGE_VAL;
    for (const Moments& cell : setup::initial_moments(run.with(trial.settings))) {
        if (!is_vacuum(cell.mass)) coldest = std::min(coldest, primitive(cell).temperature);
    }
    for (Axis& axis : trial.settings.velocity.axes) {
        const double needed = 2 * std::ceil(0.5 * (axis.upper - axis.lower) / std::sqrt(coldest));
        const double part = std::min(1.0, std::max(fewest_nodes, needed) / axis.cells);
        axis.cells = static_cast<int>(std::round(part * axis.cells));
        trial.cell_step *= std::pow(part, run.methods.uses_carleman ? 4.0 / 3 : 1);
    }
}

// The trial covers the whole duration, since a flow may turn hard at any time. Fewer cells take
// fewer steps too. If that is not enough, it takes fewer nodes, and then yet fewer cells.
std::optional<setup::Case> small_run(const setup::Case& run, double cell_step) {
    Trial trial{run.settings, cell_step};
    Settings& settings = trial.settings;
    settings.time.slices = 1;
    settings.time.fine_steps.reset();
    settings.time.steady.reset();
    settings.output = {};
    if (run.methods.full_layout) settings.velocity.layout = LayoutChoice::full;
    settings.parareal.window.reset();
    const auto seconds = [&] {
        return settings.space.cells() * steps_per_slice(run.with(settings)) * trial.cell_step;
    };
    if (!setup::has_saved_start(settings)) {
        const double excess = seconds() / iteration_seconds;
        settings.space =
            coarsened(settings.space, std::pow(excess, 1.0 / (settings.space.dimensions() + 1)));
        if (seconds() > 2 * iteration_seconds && run.methods.full_layout)
            coarsen_velocities(run, trial);
        if (seconds() > longest_iteration) settings.space = coarsened(settings.space, 2, 4);
    }
    if (seconds() > longest_iteration) return std::nullopt;
    settings.time.slices =
        static_cast<int>(std::min<double>(most_slices, steps_per_slice(run.with(settings))));
    return run.with(std::move(settings));
}

}  // namespace

SpaceSettings coarsened(SpaceSettings space, double factor, int fewest) {
    for (int a = 0; a < space.dimensions() && factor > 1; ++a) {
        const int given = space.along(a).cells;
        int& cells = space.along(a).cells;
        cells = std::min(given, std::max(fewest, static_cast<int>(given / factor)));
        while (cells < given && !suits_spacing(space, a)) cells = std::min(given, 2 * cells);
    }
    return space;
}

// A run that does not get there, or cannot run on so few cells, counts as needing every iteration.
TrialRun::TrialRun(const setup::Case& run, double cell_step)
    : carries_all_(run.methods.kinetic_coarse) {
    try {
        const std::optional<setup::Case> small = small_run(run, cell_step);
        if (!small) return;
        has_run_ = true;
        iterations_ = slices_ = small->settings.time.slices;
        drivers::NoExchange exchange;
        Timers timers;
        setup::Simulation simulation(*small, grid::alone(), exchange, timers);
        drivers::Driver& driver = simulation.driver();
        driver.pace_by({.wants_pause = [] { return true; }});
        driver.start();
        const int always = carries_all_ ? iterations_to_try : iterations_to_try / 2;
        const auto goes_on = [&] {
            return timers.elapsed() < all_seconds || simulation.trajectory().completed < always;
        };
        while (!driver.done() && goes_on()) driver.step({});
        if (driver.done()) iterations_ = simulation.trajectory().completed;
    } catch (const std::runtime_error&) {
        return;
    }
}

// Slow convergence is that of what crosses one slice in an iteration, so it grows with the slices.
// Finer grids than the trial's have taken from half its iterations to half as many more.
IterationRange TrialRun::iterations(int slices) const {
    const bool fast = (carries_all_ || iterations_ <= 6) && iterations_ < slices_;
    const double expected = iterations_ * (fast ? 1 : std::max(1.0, 1.0 * slices / slices_));
    const auto count = [&](double value) {
        return static_cast<int>(std::min<double>(slices, std::ceil(value)));
    };
    return {count(0.5 * iterations_), count(expected), count(1.5 * expected + 0.5)};
}

}  // namespace parakin::advice
