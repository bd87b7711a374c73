#include "parakin/app/run.hpp"

#include <fmt/core.h>

#include <exception>
#include <limits>
#include <optional>

#include "parakin/app/preflight.hpp"
#include "parakin/app/report.hpp"
#include "parakin/app/world.hpp"
#include "parakin/comm/mpi_exchange.hpp"
#include "parakin/coupling/simulation.hpp"
#include "parakin/coupling/state.hpp"
#include "parakin/input/input.hpp"
#include "parakin/output/result_file.hpp"
#include "parakin/parareal/stopping.hpp"

namespace parakin {
namespace {

using comm::Communicator;

constexpr std::array<const char*, 3> status_names{"converged", "max_iterations", "finished"};

// One run on the ranks that take part in it: the solver, and all that observes it.
class Job {
public:
    Job(const Settings& settings, const RunOptions& options, const Communicator& ranks,
        app::Console& console)
        : settings_(settings),
          ranks_(ranks),
          console_(console),
          exchange_(ranks),
          file_(settings, ranks) {
        app::choose_threads(ranks_);
        record_.input = to_yaml(settings);
        record_.threads = static_cast<int>(ranks_.maximum(thread_count()));
        console_.say(app::describe_run(settings, ranks_.size(), record_.threads));
        ranks_.together([&] {
            simulation_ = std::make_unique<coupling::Simulation>(settings, exchange_, timers_,
                                                                 options.coarse_model);
        });
    }

    Result run() {
        parareal::Solver& solver = simulation_->solver();
        take_step([&] { solver.start(); });
        app::Progress progress(settings_, trajectory(), ranks_.size(), console_);
        while (!solver.done()) {
            progress.step_done(
                take_step([&] { solver.step([&](double part) { progress.advance(part); }); }));
        }
        return finish();
    }

private:
    parareal::Trajectory& trajectory() { return simulation_->trajectory(); }
    [[nodiscard]] bool iterates() const { return settings_.mode == Mode::parareal; }

    // Returns the seconds that the step took. A serial run counts as a whole, in one entry.
    double take_step(const std::function<void()>& step) {
        const double start = timers_.elapsed();
        step();
        const double seconds = ranks_.maximum(timers_.elapsed() - start);
        if (iterates() || record_.step_seconds.empty()) record_.step_seconds.push_back(0);
        record_.step_seconds.back() += seconds;
        if (iterates() && settings_.output.iterates) {
            const auto timer = timers_.measure(Phase::output);
            file_.add_iterate(trajectory().states.all());
        }
        return seconds;
    }

    Status status() {
        if (!iterates()) return Status::finished;
        return parareal::has_converged(trajectory(), settings_.time.slices, settings_.parareal)
                   ? Status::converged
                   : Status::max_iterations;
    }

    Result finish() {
        Result result;
        result.status = status();
        result.file = output::result_name(settings_);
        record_.status = status_names.at(static_cast<std::size_t>(result.status));
        file_.finish(trajectory(), simulation_->problem(), record_, timers_);

        for (const auto& errors : trajectory().errors)
            result.successive_errors.push_back(errors.successive);
        result.iterations = static_cast<int>(trajectory().errors.size());
        for (int n = 0; n <= settings_.time.slices; ++n) {
            auto& states = result.states.emplace_back();
            for (const Moments& cell : coupling::as_moments(trajectory().states[n]))
                states.push_back(primitive(cell));
        }
        report(result);
        return result;
    }

    void report(const Result& result) {
        console_.say(app::timing_table(timers_, ranks_));
        ranks_.on_root([&] { app::check_result(settings_, trajectory(), console_); });
        const std::string iterations = app::counted(result.iterations, "iteration");
        const PararealSettings& parareal = settings_.parareal;
        if (result.status == Status::max_iterations && parareal.tolerance > 0) {
            const parareal::Errors& last = trajectory().errors.back();
            console_.warn(fmt::format(
                "reached parareal.max_iterations with an error of {:.3e}, above the tolerance {:g}",
                parareal.matching ? last.estimate : last.successive, parareal.tolerance));
        }
        const std::array outcomes{"Converged after " + iterations, "Ended after " + iterations,
                                  std::string("Finished")};
        console_.say(fmt::format(
            "{}. Wrote {}", outcomes.at(static_cast<std::size_t>(result.status)), result.file));
    }

    const Settings& settings_;
    Communicator ranks_;
    app::Console& console_;
    Timers timers_;
    comm::MpiExchange exchange_;
    output::ResultFile file_;
    output::Record record_;
    std::unique_ptr<coupling::Simulation> simulation_;
};

// The root works alone, while the others sleep and then share its outcome.
Result run_on_root(const Settings& settings, const RunOptions& options, const Communicator& ranks,
                   app::Console& console) {
    Result result;
    std::exception_ptr error;
    try {
        if (ranks.is_root())
            result = Job(settings, options, Communicator(MPI_COMM_SELF), console).run();
    } catch (...) {
        error = std::current_exception();
    }
    static_cast<void>(ranks.wait_quietly(std::numeric_limits<double>::infinity()));
    ranks.together([&] {
        if (error) std::rethrow_exception(error);
    });
    result.status =
        static_cast<Status>(ranks.maximum(ranks.is_root() ? static_cast<int>(result.status) : 0));
    return result;
}

}  // namespace

Result run(const Settings& settings, const RunOptions& options) {
    const auto ranks = comm::OwnedCommunicator::duplicate(app::world());
    app::Console console(ranks.is_root(), options.quiet);
    ranks.on_root([&] {
        check_settings(settings);
        output::check_writable(settings, output::result_name(settings));
        app::check_setup(settings, ranks.size(), console);
    });
    if (settings.mode == Mode::parareal) return Job(settings, options, ranks, console).run();
    return run_on_root(settings, options, ranks, console);
}

}  // namespace parakin
