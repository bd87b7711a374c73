#include "app/files.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <map>

#include "app/disk_space.hpp"
#include "input/changes.hpp"
#include "output/file_writer.hpp"
#include "output/timeline.hpp"
#include "parakin/core/error.hpp"
#include "parakin/input/input.hpp"

namespace parakin::app {
namespace {

void check_unused(const Settings& settings, const char* key, const std::string& name) {
    std::error_code ignored;
    if (std::filesystem::equivalent(name, settings.source.file, ignored)) {
        throw InputError("cannot write " + name + ": it is the input file");
    }
    for (std::size_t i = 0; i < settings.initial.size(); ++i) {
        if (!std::filesystem::equivalent(name, settings.initial[i].file, ignored)) continue;
        throw InputError(
            fmt::format("cannot write {}: it is initial.{}.file, which the run starts from; give "
                        "{} another name",
                        name, i, key));
    }
}

// Whether a recorded input differs only in keys that leave the result as it is.
bool is_same_run(const std::string& recorded, const Settings& now, bool resumes) {
    try {
        Settings before = input::read_record(recorded, now.source.file);
        before.output.file = now.output.file;
        before.checkpoint = now.checkpoint;
        before.accuracy = now.accuracy;
        before.space.ranks = now.space.ranks;
        before.space.ranks_y = now.space.ranks_y;
        before.parareal.min_slices_per_rank = now.parareal.min_slices_per_rank;
        if (resumes) {
            before.parareal.tolerance = now.parareal.tolerance;
            before.parareal.max_iterations = now.parareal.max_iterations;
            before.time.steady = now.time.steady;
            before.steady = now.steady;
        }
        return to_yaml(before) == to_yaml(now);
    } catch (const InputError&) {
        return false;  // this version does not take that input, and does take the present one
    }
}

// Refuses a name that is no place for a file, is that of a file which the run reads, or is used
// twice.
void check_names(const Settings& settings, const std::vector<output::Target*>& targets) {
    std::map<std::filesystem::path, std::string> names;
    for (const output::Target* target : targets) {
        check_unused(settings, target->key(), target->name());
        try {
            const auto [first, is_new] =
                names.emplace(output::find_destination(target->name()), target->name());
            if (is_new) continue;
            if (target->kind() != output::Target::Kind::checkpoint)
                throw InputError(first->second + " and " + target->name() + " are the same file");
            throw InputError(settings.source.locate("checkpoint.file") +
                             ": must differ from the result file and the partial one");
        } catch (const RunError& error) {
            throw InputError(error.what());
        }
    }
}

// A run that `resumes` may have other limits than the one that it continues.
void warn_of_replacement(const Settings& settings, const output::Target& target, bool resumes,
                         Console& console) {
    const std::string& recorded = target.present_input();
    if (recorded.empty() || is_same_run(recorded, settings, resumes)) return;
    console.warn(fmt::format(
        "{} is a result of another input, and this run will replace it. To keep both, give {} "
        "another name",
        target.name(), target.key()));
}

}  // namespace

Files::Files(const Settings& settings, const parallel::Communicator& ranks, bool in_memory,
             bool resume)
    : targets(settings),
      writes_result(!in_memory),
      writes_checkpoint(!in_memory || settings.checkpoint.enabled) {
    std::vector<output::Target*> used;
    if (writes_result) used = {&targets.result, &targets.partial};
    if (writes_checkpoint) used.push_back(&targets.checkpoint);
    ranks.on_root([&] {
        check_names(settings, used);
        for (output::Target* target : used) target->claim();
        std::error_code ignored;
        resumes = writes_checkpoint && std::filesystem::exists(targets.checkpoint.name(), ignored);
    });
    resumes = ranks.maximum(resumes ? 1 : 0) > 0;
    if (resumes && !resume) {
        throw InputError(
            fmt::format("there is a checkpoint, {}: add --resume to go on from it, or remove it to "
                        "start afresh",
                        targets.checkpoint.name()));
    }
    // Without a lock, only --resume tells that the run which left a temporary file has ended.
    ranks.on_root([&] {
        for (const output::Target* target : used) {
            if (resume || target->is_locked())
                output::PendingFile::remove_leftovers(target->name());
        }
    });
}

void Files::try_out(const setup::Case& run, const parallel::Communicator& ranks, Console& console) {
    // MPI-IO may fail where a single process does not.
    const auto try_writing = [&](output::Target& target) {
        try {
            output::FileWriter(ranks, target).list("/trial", std::vector<double>(ranks.size()));
        } catch (const RunError& error) {
            throw InputError(error.what());
        }
    };
    DiskSpace disk(run, targets, ranks.size());
    ranks.on_root([&] {
        if (writes_result) disk.add_result();
        // A resumed run may have only its result left to write.
        if (!resumes) disk.add_checkpoints();
        disk.check();
    });
    if (writes_result) try_writing(targets.result);
    if (writes_checkpoint) try_writing(targets.checkpoint);
    ranks.on_root([&] {
        disk.try_out();
        warn_of_replacement(run.settings, targets.result, resumes, console);
        warn_of_replacement(run.settings, targets.partial, resumes, console);
    });
}

void Files::admit_timeline(const Settings& settings, const std::string& name) const {
    check_unused(settings, "--timeline", name);
    output::check_timeline_name(name);
    for (const output::Target* target : {&targets.result, &targets.partial, &targets.checkpoint}) {
        std::error_code ignored;
        if (output::resolve(target->name(), ignored) == output::resolve(name, ignored))
            throw InputError("--timeline and " + target->name() + " are the same file");
    }
}

void check_files(const setup::Case& run) {
    output::Targets targets(run.settings);
    const std::vector all{&targets.result, &targets.partial, &targets.checkpoint};
    check_names(run.settings, all);
    for (const output::Target* target : all) target->check();
    DiskSpace disk(run, targets, 1);
    disk.add_result();
    if (!std::filesystem::exists(targets.checkpoint.name())) disk.add_checkpoints();
    disk.check();
}

}  // namespace parakin::app
