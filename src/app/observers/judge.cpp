// The warnings about a result: whether the grids and the tolerance suited the flow that came about.
#include <fmt/format.h>

#include "advice/accuracy/checks.hpp"
#include "app/observers/observer.hpp"
#include "drivers/parareal/relayed.hpp"
#include "gas/extremes.hpp"
#include "setup/resolution.hpp"
#include "setup/space.hpp"

namespace parakin::app {
namespace {

std::optional<std::string> check_temperature(const Settings& settings, const History& history) {
    for (int n = history.first_computed(); n < history.times; ++n) {
        const std::vector<Moments> cells = history.at(n);
        const double densest = largest_density(cells);
        for (int i = 0; i < std::ssize(cells); ++i) {
            const Primitive state = primitive(cells[i]);
            // θ is what is left of the energy, so a gas on one node has round-off of either sign.
            const double round_off = 1e-12 * dot(state.velocity, state.velocity);
            if (is_gas_or_vacuum(state) || is_thin(state.density, densest) ||
                std::abs(state.temperature) < round_off)
                continue;
            return fmt::format(
                "the temperature is negative at {}, where the flow is too steep for the grid; "
                "raise space.cells",
                setup::describe_event(settings,
                                      settings.space.centre(i, settings.time.boundary(n))));
        }
    }
    return std::nullopt;
}

// The tolerance is no matter in a result that is `exact`.
void check_result(const setup::Case& run, const History& history, bool exact, Console& console) {
    const Settings& settings = run.settings;
    const std::string prefix = "in the result, ";

    // A fault that the initial data showed has had its warning before the run.
    if (!advice::check_debye_length(settings, {1, history.at}))
        console.warn_if(advice::check_debye_length(settings, history), prefix);
    if (!exact && !advice::check_tolerance(run, history.at(0)))
        console.warn_if(advice::check_tolerance(run, history));

    for (const std::string& warning : advice::check_outflows(run, history)) console.warn(warning);

    if (!settings.has_kinetic_solver()) return;
    console.warn_if(check_temperature(settings, history), prefix);
    if (settings.model.is_diffusive()) return;  // there, M does not follow the flow
    console.warn_if(setup::check_result_states(run, history).complaint(), prefix);
}

class Judge final : public Observer {
public:
    using Observer::Observer;

    void before_step() override {
        const std::vector<drivers::Errors>& errors = job_.driver.trajectory().errors;
        if (has_warned_of_setback_ || !job_.run.methods.kinetic_coarse ||
            !drivers::runs_in_order(errors))
            return;
        has_warned_of_setback_ = true;
        const int setback = drivers::first_setback(errors).value();
        const double first = errors.front().change, last = errors[setback - 1].change;
        job_.console.warn(fmt::format(
            "parareal's error {}: the change was {:.1e} in iteration 1, and {:.1e} in iteration "
            "{}. So the run finishes the {} in order, as mode=kinetic would have done sooner",
            last > first ? "grows" : "has stopped falling", first, last, setback,
            job_.run.windows() > 1 ? "window's slices" : "slices"));
    }

    void at_end(const Ending& ending) override {
        const drivers::Trajectory& trajectory = job_.driver.trajectory();
        const bool exact = trajectory.steps() == ending.last_slice;
        job_.ranks.on_root([&] { check_result(job_.run, ending.history, exact, job_.console); });

        if (ending.status != Status::max_iterations) return;
        if (job_.settings.is_parallel_in_time()) return warn_of_parareal_limit(trajectory);
        job_.console.warn(fmt::format(
            "reached steady.max_iterations, and the flow is not steady: the result holds the best "
            "iterate, whose estimated error of {:.3e} is above the tolerance {:g}. {}",
            trajectory.errors.back().estimate, job_.settings.steady.tolerance,
            job_.settings.checkpoint.enabled
                ? "To go on, raise the limit and add --resume"
                : "Raise the limit, or follow the flow in time with mode=kinetic"));
    }

private:
    void warn_of_parareal_limit(const drivers::Trajectory& trajectory) {
        const drivers::PararealOptions options = job_.run.parareal_options();
        if (options.tolerance == 0) return;
        double error = 0;
        for (const auto& errors : trajectory.all_errors())
            error = std::max(error, drivers::judged_error(errors.back(), options));
        job_.console.warn(fmt::format(
            "reached parareal.max_iterations with an error of {:.3e}, above the tolerance {:g}{}",
            error, options.tolerance, trajectory.first > 0 ? " of a window" : ""));
    }

    bool has_warned_of_setback_ = false;
};

}  // namespace

std::unique_ptr<Observer> make_judge(const Job& job) { return std::make_unique<Judge>(job); }

}  // namespace parakin::app
