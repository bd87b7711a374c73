#include "parakin/app/job.hpp"

#include <fmt/format.h>

#include "parakin/app/machine.hpp"
#include "parakin/app/preflight.hpp"
#include "parakin/app/report.hpp"
#include "parakin/app/world.hpp"
#include "parakin/core/error.hpp"
#include "parakin/coupling/state.hpp"
#include "parakin/input/input.hpp"
#include "parakin/parareal/stopping.hpp"

namespace parakin::app {

Job::Job(const Settings& settings, const RunOptions& options, const comm::Communicator& ranks,
         Console& console)
    : settings_(settings),
      options_(options),
      ranks_(ranks),
      console_(console),
      exchange_(ranks),
      file_(settings, ranks),
      checkpoint_(settings, ranks),
      schedule_(settings.checkpoint) {
    choose_threads(ranks_);
    check_memory(settings, ranks_);
    ranks_.on_root([&] { check_files(settings); });
    if (!options.resume && checkpoint_.exists()) {
        throw InputError(
            fmt::format("there is a checkpoint, {}: add --resume to go on from it, or remove it to "
                        "start afresh",
                        checkpoint_.name()));
    }
    ranks_.on_root([&] { check_setup(settings, world().size(), console); });
    check_binding(ranks_, console);

    record_.input = to_yaml(settings);
    record_.threads = static_cast<int>(ranks_.maximum(thread_count()));
    ranks_.on_root([&] { console_.say(describe_run(settings, ranks_.size(), record_.threads)); });
    ranks_.together([&] {
        simulation_ = std::make_unique<coupling::Simulation>(settings, exchange_, timers_,
                                                             options.coarse_model);
    });
}

Result Job::run() {
    begin();
    parareal::Solver& solver = simulation_->solver();
    Progress progress(settings_, trajectory(), ranks_.size(), console_);
    while (!solver.done()) {
        if (schedule_.checkpoint_due(now())) save();
        if (const char* reason = reason_to_stop()) return result(stop(reason));
        const double seconds =
            take_step([&] { solver.step([&](double part) { progress.advance(part); }); });
        schedule_.step_took(seconds);
        progress.step_done(seconds);
    }
    return result(finish());
}

void Job::begin() {
    if (options_.resume) {
        ranks_.on_root([&] {
            output::PendingFile::remove_leftovers(checkpoint_.name());
            output::PendingFile::remove_leftovers(output::result_name(settings_));
        });
    }
    if (!checkpoint_.exists()) {
        take_step([&] { simulation_->solver().start(); });
        return;
    }
    {
        const auto timer = timers_.measure(Phase::output);
        checkpoint_.load(*simulation_, record_, file_);
    }
    saved_step_ = record_.resumed_at;
    simulation_->solver().resume();
    console_.say(fmt::format("Resumed from {} after {} {}", checkpoint_.name(),
                             step_name(settings_), saved_step_));
}

// Returns the seconds that the step took. A serial run is recorded as a whole, in one entry.
double Job::take_step(const std::function<void()>& step) {
    const double start = now();
    step();
    const double seconds = now() - start;
    if (iterates() || record_.step_seconds.empty()) record_.step_seconds.push_back(0);
    record_.step_seconds.back() += seconds;
    const auto timer = timers_.measure(Phase::output);
    file_.add_iterate(trajectory().states.all());
    return seconds;
}

const char* Job::reason_to_stop() {
    const bool requested = options_.stop_requested && options_.stop_requested();
    if (ranks_.maximum(requested ? 1 : 0) > 0) return "on request";
    return schedule_.out_of_time(now()) ? "for checkpoint.wall_time" : nullptr;
}

void Job::save() {
    if (saved_step_ == trajectory().completed) return;
    const auto timer = timers_.measure(Phase::output);
    const double began = now();
    checkpoint_.save(*simulation_, record_, file_);
    schedule_.saved(began, now());
    saved_step_ = trajectory().completed;
}

// jobscripts/job.sh reads "advanced by" from this message.
Status Job::stop(const char* reason) {
    save();
    console_.warn(fmt::format(
        "stopped {} after {} {}; this run advanced by {}. Add --resume to go on from {}", reason,
        step_name(settings_), saved_step_, saved_step_ - record_.resumed_at, checkpoint_.name()));
    return Status::stopped;
}

Status Job::finish() {
    const bool complete =
        parareal::has_converged(trajectory(), settings_.time.slices, settings_.parareal);
    const Status status =
        !iterates() ? Status::finished : (complete ? Status::converged : Status::max_iterations);
    record_.status = !iterates() ? "finished" : (complete ? "converged" : "max_iterations");
    if (!complete && settings_.checkpoint.enabled) save();
    file_.finish(trajectory(), simulation_->problem(), record_, timers_);
    if (complete && saved_step_ >= 0) checkpoint_.remove();
    report(status);
    return status;
}

void Job::report(Status status) {
    console_.say(timing_table(timers_, ranks_));
    const parareal::States& states = trajectory().states;
    const int end = settings_.time.slices;
    console_.say(fmt::format("  largest change of the moments over the last slice: {:.3e}",
                             simulation_->problem().distance(states[end], states[end - 1])));
    ranks_.on_root([&] { check_result(settings_, trajectory(), console_); });
    const PararealSettings& parareal = settings_.parareal;
    if (status == Status::max_iterations && parareal.tolerance > 0) {
        const parareal::Errors& last = trajectory().errors.back();
        console_.warn(fmt::format(
            "reached parareal.max_iterations with an error of {:.3e}, above the tolerance {:g}",
            parareal.matching ? last.estimate : last.successive, parareal.tolerance));
    }
    const std::string outcome =
        !iterates()
            ? "Finished"
            : fmt::format("{} after {}", status == Status::converged ? "Converged" : "Ended",
                          counted(trajectory().completed, "iteration"));
    console_.say(fmt::format("{}. Wrote {}", outcome, output::result_name(settings_)));
}

Result Job::result(Status status) {
    Result result;
    result.status = status;
    result.file = status == Status::stopped ? checkpoint_.name() : output::result_name(settings_);
    result.iterations = static_cast<int>(trajectory().errors.size());
    for (const parareal::Errors& errors : trajectory().errors)
        result.successive_errors.push_back(errors.successive);
    for (int n = 0; n <= (iterates() ? settings_.time.slices : trajectory().completed); ++n) {
        const auto cells = coupling::as_moments(trajectory().states[n]);
        std::transform(cells.begin(), cells.end(), result.states.emplace_back(cells.size()).begin(),
                       primitive);
    }
    return result;
}

}  // namespace parakin::app
