#include "app/storage.hpp"

#include <fmt/format.h>

#include <utility>

#include "app/report.hpp"
#include "app/room.hpp"
#include "output/file_writer.hpp"
#include "parakin/core/error.hpp"

namespace parakin::app {

Storage::Storage(const Settings& settings, parallel::Ranks& ranks, output::Contents* memory,
                 Timers& timers, Console& console)
    : settings_(settings),
      ranks_(ranks.all()),
      timers_(timers),
      console_(console),
      files_{memory == nullptr, memory == nullptr || settings.checkpoint.enabled},
      targets_(settings),
      result_(settings, ranks, targets_, memory),
      checkpoint_(settings, ranks, targets_.checkpoint) {}

void Storage::claim(bool resume) {
    const std::vector<output::Target*> targets = files_.among(targets_);
    ranks_.on_root([&] {
        check_names(settings_, targets);
        for (output::Target* target : targets) target->claim();
    });
    resumes_ = has_checkpoint_ = files_.checkpoint && checkpoint_.exists();
    if (resumes_ && !resume) {
        throw InputError(
            fmt::format("there is a checkpoint, {}: add --resume to go on from it, or remove it to "
                        "start afresh",
                        checkpoint_.name()));
    }
    // Without a lock, only --resume tells that the run which left a temporary file has ended.
    ranks_.on_root([&] {
        for (const output::Target* target : targets) {
            if (resume || target->is_locked())
                output::PendingFile::remove_leftovers(target->name());
        }
    });
}

void Storage::check() {
    // MPI-IO may fail where a single process does not.
    const auto try_writing = [&](output::Target& target) {
        try {
            output::FileWriter(ranks_, target).list("/trial", std::vector<double>(ranks_.size()));
        } catch (const RunError& error) {
            throw InputError(error.what());
        }
    };
    Room room(settings_, targets_, ranks_.size());
    ranks_.on_root([&] {
        if (files_.result) room.add_result();
        // A resumed run may have only its result left to write.
        if (!resumes_) room.add_checkpoints();
        room.check();
    });
    if (files_.result) try_writing(targets_.result);
    if (files_.checkpoint) try_writing(targets_.checkpoint);
    ranks_.on_root([&] {
        room.try_out();
        warn_of_replacement(settings_, targets_.result, resumes_, console_);
        warn_of_replacement(settings_, targets_.partial, resumes_, console_);
    });
}

void Storage::load(setup::Simulation& simulation, output::Record& record) {
    const bool went_back = [&] {
        const auto timer = timers_.measure(Phase::output);
        return checkpoint_.load(simulation, record, result_);
    }();
    if (went_back) {
        simulation.solver().start();
        console_.say(fmt::format(
            "Resumed from {} at the start of window {}, since not every window had converged",
            checkpoint_.name(), simulation.trajectory().earlier.size() + 1));
        return;
    }
    saved_step_ = record.resumed_at;
    simulation.solver().resume();
    console_.say(fmt::format("Resumed from {} after {} {}", checkpoint_.name(),
                             step_name(settings_), record.resumed_at));
}

bool Storage::save(setup::Simulation& simulation, const output::Record& record) {
    const int step = simulation.trajectory().steps();
    if (saved_step_ == step) return false;
    const auto timer = timers_.measure(Phase::output);
    checkpoint_.save(simulation, record, result_);
    saved_step_ = step;
    has_checkpoint_ = true;
    return true;
}

void Storage::write_partial(setup::Simulation& simulation, const output::Record& record) {
    if (!writes_partial_) return;
    const auto timer = timers_.measure(Phase::output);
    const int last = simulation.trajectory().first + simulation.trajectory().completed;
    try {
        if (!has_room_for_partial(last)) {
            throw RunError(fmt::format("{} would leave the disk too full for the result{}",
                                       targets_.partial.name(),
                                       settings_.checkpoint.enabled ? " and the checkpoints" : ""));
        }
        result_.write_partial(simulation, last, with_warnings(record));
    } catch (const RunError& error) {
        console_.warn(fmt::format("{}; the run goes on without partial results", error.what()));
        writes_partial_ = false;
    }
}

void Storage::finish(setup::Simulation& simulation, int last, output::Record record,
                     bool complete) {
    try {
        if (!complete && settings_.checkpoint.enabled) save(simulation, record);
    } catch (const RunError& error) {
        console_.warn(error.what());  // the result matters more
    }
    record = with_warnings(std::move(record));
    try {
        result_.finish(simulation, last, record, timers_);
    } catch (const output::NameTaken&) {
        throw;  // the result is whole, under another name
    } catch (const RunError& error) {
        if (!files_.result) throw;
        const parareal::Trajectory& trajectory = simulation.trajectory();
        const int last_final = complete ? last : trajectory.first + trajectory.completed;
        throw RunError(error.what() + rescue(simulation, last_final, record));
    }
    if (!ranks_.is_root()) return;
    if (files_.result) targets_.partial.remove();
    if (complete && has_checkpoint_) targets_.checkpoint.remove();
}

bool Storage::has_room_for_partial(int last) const {
    try {
        ranks_.on_root([&] {
            Room room(settings_, targets_, ranks_.size());
            room.add_result(result_.allocated());
            room.add_checkpoints();
            room.add_partial(last);
            room.try_out();
        });
        return true;
    } catch (const InputError&) {
        return false;
    }
}

output::Record Storage::with_warnings(output::Record record) const {
    record.warnings = console_.warnings();
    ranks_.broadcast(record.warnings);
    return record;
}

// Saves what it can of a run whose result could not be written, and returns the lines that tell the
// user. A write that fails leaves the earlier file as it was.
std::string Storage::rescue(setup::Simulation& simulation, int last, const output::Record& record) {
    result_.give_up(simulation);
    std::string report;
    try {
        save(simulation, record);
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
    const std::string& partial = targets_.partial.name();
    try {
        result_.write_partial(simulation, last, record);
        return report +
               fmt::format("\n{} holds the result up to t = {:g}, but no state or iterates",
                           partial, settings_.time.boundary(last));
    } catch (const RunError& error) {
        report += fmt::format("\n{}", error.what());
    }
    if (ranks_.maximum(targets_.partial.present_input().empty() ? 0 : 1) > 0)
        report += fmt::format("\nthe earlier {} is kept", partial);
    return report;
}

}  // namespace parakin::app
