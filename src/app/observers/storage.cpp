#include "app/observers/storage.hpp"

#include <fmt/format.h>

#include <utility>

#include "app/disk_space.hpp"
#include "output/file_writer.hpp"
#include "parakin/core/error.hpp"

namespace parakin::app {

Storage::Storage(const Job& job, const parallel::Ranks& ranks, Files& files,
                 std::function<bool()> stop_requested)
    : Observer(job),
      files_(files),
      checkpoint_(job.simulation, ranks, files.targets.checkpoint),
      stop_requested_(std::move(stop_requested)),
      schedule_(job.settings.checkpoint) {}

void Storage::load() {
    const bool went_back = [&] {
        const auto timer = job_.timers.measure(Phase::output);
        return checkpoint_.load(job_.record, job_.result);
    }();
    if (went_back) {
        job_.driver.start();
        return job_.console.say(fmt::format(
            "Resumed from {} at the start of window {}, since not every window had converged",
            checkpoint_.name(), trajectory_.earlier.size() + 1));
    }
    saved_step_ = job_.record.resumed_at;
    job_.driver.resume();
    job_.console.say(fmt::format("Resumed from {} after {} {}", checkpoint_.name(),
                                 job_.driver.step_name(), job_.record.resumed_at));
}

void Storage::add_iterate() {
    const auto timer = job_.timers.measure(Phase::output);
    job_.result.add_iterate();
}

void Storage::before_next_window() {
    const auto timer = job_.timers.measure(Phase::output);
    job_.result.add_window();
}

void Storage::before_step() {
    if (schedule_.checkpoint_due(job_.now())) write_checkpoint_and_partial();
    if (schedule_.partial_due(job_.now())) write_partial();
}

bool Storage::stops_run() {
    const bool requested = job_.ranks.maximum(is_told_to_stop() ? 1 : 0) > 0;
    if (!requested && !schedule_.out_of_time(job_.now())) return false;
    write_checkpoint_and_partial();
    const int steps = trajectory_.steps();
    job_.console.warn(fmt::format(
        "stopped {} after {} {}; this run advanced by {}. Add --resume to go on from {}",
        requested ? "on request" : "for checkpoint.wall_time", job_.driver.step_name(), steps,
        steps - job_.record.resumed_at, checkpoint_.name()));
    return true;
}

// A request to stop may be made only once, so it is kept.
bool Storage::is_told_to_stop() {
    told_to_stop_ = told_to_stop_ || (stop_requested_ && stop_requested_());
    return told_to_stop_;
}

// A pause costs the overlap, so a partial result waits for one that has another cause.
bool Storage::wants_pause() {
    return job_.result.keeps_iterates() || is_told_to_stop() ||
           schedule_.needs_pause(job_.timers.elapsed());
}

void Storage::after_step(double seconds) {
    add_iterate();
    schedule_.step_took(seconds);
}

void Storage::at_end(const Ending& ending) {
    const bool complete = ending.status != Status::max_iterations;
    try {
        if (!complete && job_.settings.checkpoint.enabled) write_checkpoint();
    } catch (const RunError& error) {
        job_.console.warn(error.what());  // the result matters more
    }
    constexpr std::array names{"converged", "max_iterations", "finished", "stopped", "steady"};
    job_.record.status = names.at(static_cast<std::size_t>(ending.status));
    record_warnings();
    try {
        job_.result.finish(ending.last_slice, job_.record, job_.timers);
    } catch (const output::NameTaken&) {
        throw;  // the result is whole, under another name
    } catch (const RunError& error) {
        if (!files_.writes_result) throw;
        const int last_exact = trajectory_.first + trajectory_.completed;
        throw RunError(error.what() + rescue(complete ? ending.last_slice : last_exact));
    }
    if (!job_.ranks.is_root()) return;
    if (files_.writes_result) files_.targets.partial.remove();
    if (complete && has_checkpoint_) files_.targets.checkpoint.remove();
}

bool Storage::write_checkpoint() {
    if (saved_step_ == trajectory_.steps()) return false;
    const auto timer = job_.timers.measure(Phase::output);
    checkpoint_.save(job_.record, job_.result);
    saved_step_ = trajectory_.steps();
    has_checkpoint_ = true;
    return true;
}

void Storage::write_checkpoint_and_partial() {
    job_.driver.catch_up();
    const double began = job_.now();
    if (!write_checkpoint()) return;
    write_partial();
    schedule_.saved(began, job_.now());
}

void Storage::write_partial() {
    if (!writes_partial_) return;
    job_.driver.catch_up();
    const double began = job_.now();
    const auto timer = job_.timers.measure(Phase::output);
    const int last = job_.driver.last_final_slice();
    try {
        if (!has_room_for_partial(last)) {
            throw RunError(fmt::format(
                "{} would leave the disk too full for the result{}", files_.targets.partial.name(),
                job_.settings.checkpoint.enabled ? " and the checkpoints" : ""));
        }
        record_warnings();
        job_.result.write_partial(last, job_.record);
    } catch (const RunError& error) {
        job_.console.warn(fmt::format("{}; the run goes on without partial results", error.what()));
        writes_partial_ = false;
    }
    schedule_.wrote_partial(began, job_.now());
}

bool Storage::has_room_for_partial(int last) const {
    try {
        job_.ranks.on_root([&] {
            DiskSpace disk(job_.run, files_.targets, job_.ranks.size());
            disk.add_result(job_.result.allocated());
            disk.add_checkpoints();
            disk.add_partial(last);
            disk.try_out();
        });
        return true;
    } catch (const InputError&) {
        return false;
    }
}

void Storage::record_warnings() {
    job_.record.warnings = job_.console.warnings();
    job_.ranks.broadcast(job_.record.warnings);
}

// Saves what it can of a run whose result could not be written, and returns the lines that tell the
// user. A write that fails leaves the earlier file as it was.
std::string Storage::rescue(int last) {
    job_.result.give_up();
    std::string report;
    try {
        write_checkpoint();
        report = fmt::format(
            "\nthe finished run is in {}. Make room or mend the cause, and run again with "
            "--resume: that only writes the result",
            checkpoint_.name());
    } catch (const RunError& error) {
        report = fmt::format("\n{}", error.what());
        if (has_checkpoint_) {
            report += fmt::format(
                "\nthe earlier {} is kept. Make room or mend the cause, and add --resume to go on "
                "from it",
                checkpoint_.name());
        }
    }
    const std::string& partial = files_.targets.partial.name();
    try {
        job_.result.write_partial(last, job_.record);
        const std::string extent =
            job_.settings.follows_time()
                ? fmt::format(" up to t = {:g}", job_.settings.time.boundary(last))
                : "";
        return report +
               fmt::format("\n{} holds the result{}, but no state or iterates", partial, extent);
    } catch (const RunError& error) {
        report += fmt::format("\n{}", error.what());
    }
    if (job_.ranks.maximum(files_.targets.partial.present_input().empty() ? 0 : 1) > 0)
        report += fmt::format("\nthe earlier {} is kept", partial);
    return report;
}

}  // namespace parakin::app
