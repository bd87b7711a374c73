#include "advice/cost/steady_cost.hpp"

#include <algorithm>
#include <cmath>

#include "advice/accuracy/survey.hpp"
#include "advice/cost/trial_run.hpp"
#include "core/threads.hpp"

#include "parakin/core/error.hpp"
#include "setup/initial.hpp"
#include "setup/propagator.hpp"
#include "setup/simulation.hpp"
#include "setup/space.hpp"
#include "setup/steady.hpp"

namespace parakin::advice {
namespace {

constexpr double steady_trial_seconds = 2;

// A trial saves nothing, and starts from a uniform gas in place of a saved f on other cells.
setup::Case fit_for_trials(const setup::Case& run) {
    Settings settings = run.settings;
    if (run.methods.full_layout) settings.velocity.layout = LayoutChoice::full;
    settings.output = {};
    settings.steady.max_iterations =
        std::min(settings.steady.max_iterations, 2 * drivers::usual_steady_iterations);
    if (setup::has_saved_start(settings)) {
        const setup::GasCells gas_cells(run.grid());
        const auto [density, u, temperature] =
            mean_state(gas_cells(setup::initial_moments(run)), gas_cells.volumes());
        settings.initial = {{density, {u[0], u[1], u[2]}, temperature}};
    }
    return setup::Case(std::move(settings), {}, {}, run.symmetry);
}

// The master's time grows as its cells to this power, which in 2D is that of a sparse
// factorisation.
double master_power(const SpaceSettings& space) { return space.y ? 1.5 : 1; }

SteadyCost steady_trial(const setup::Case& run, double coarsening) {
    constexpr int fewest_iterations = 6;  // the first ones factorise, and are not typical
    Settings settings = run.settings;
    settings.space = coarsened(settings.space, coarsening);
    const setup::Case trial = run.with(settings);
    drivers::NoExchange exchange;
    Timers timers;
    setup::Simulation simulation(trial, grid::alone(), exchange, timers);
    const double built = timers.elapsed();
    drivers::Driver& driver = simulation.driver();
    driver.start();
    const double started = timers.elapsed() - timers[Phase::fluid];
    int taken = 0;
    double quickest_solve = HUGE_VAL;
    for (; !driver.done(); ++taken) {
        if (taken >= fewest_iterations && timers.elapsed() - built > 2 * steady_trial_seconds)
            break;
        const double before = timers[Phase::fluid];
        driver.step({});
        quickest_solve = std::min(quickest_solve, timers[Phase::fluid] - before);
    }

    // The iterations that the trial had no time for are expected to need no new factors.
    const bool converged = driver.outcome() == drivers::Outcome::steady;
    const int iterations = converged ? taken
                                     : std::clamp(drivers::usual_steady_iterations, taken,
                                                  settings.steady.max_iterations);
    const double master =
        (timers[Phase::fluid] + (iterations - taken) * quickest_solve) / iterations;
    const double wider = 1.0 * run.settings.space.cells() / settings.space.cells();
    const double kinetic = (timers.elapsed() - started - timers[Phase::fluid]) / taken;
    const double more_unknowns =
        setup::steady_master_cells(run) / setup::steady_master_cells(trial);
    return {.tables = built,
            .initial = wider * (started - built),
            .kinetic = wider * kinetic,
            .master = std::pow(more_unknowns, master_power(settings.space)) * master,
            .iterations = iterations,
            .trial_converged = converged,
            .trial_cells = settings.space.cells()};
}

// A flow that fails on few cells, which may have lost a body, is tried on more.
SteadyCost coarsest_steady_trial(const setup::Case& run, double coarsening, double least) {
    for (;; coarsening = std::max(least, coarsening / 2)) {
        try {
            return steady_trial(run, coarsening);
        } catch (const RunError&) {
            if (coarsening <= least) throw;
        }
    }
}

}  // namespace

// The smallest trial tells how large a one there is time for.
SteadyCost measure_steady(const setup::Case& run) {
    constexpr double most_bytes = 5e7;  // of f, which is then beyond any cache
    set_thread_count(1);
    const setup::Case sample = fit_for_trials(run);
    const SpaceSettings& space = run.settings.space;
    const auto coarsening_for = [&](double cells) {
        return std::pow(std::max(1.0, space.cells() / cells), 1.0 / space.dimensions());
    };
    const double least = coarsening_for(most_bytes / setup::slab_bytes(run));
    const int longest = std::max(space.axis.cells, space.cells() / space.axis.cells);
    const SteadyCost rough = coarsest_steady_trial(sample, std::max(least, longest / 8.0), least);

    // The kinetic part and the master's solve may each take half of the time.
    const double allowed = 0.5 * steady_trial_seconds / rough.iterations;
    const double affordable =
        space.cells() * std::min(allowed / rough.kinetic,
                                 std::pow(allowed / rough.master, 1 / master_power(space)));
    if (std::min<double>(affordable, space.cells()) <= rough.trial_cells) return rough;
    return coarsest_steady_trial(sample, std::max(least, coarsening_for(affordable)), least);
}

}  // namespace parakin::advice
