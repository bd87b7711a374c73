#include "app/files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>

#include "app/room.hpp"
#include "input/changes.hpp"
#include "output/saved_start.hpp"
#include "parakin/core/error.hpp"
#include "parakin/input/input.hpp"
#include "setup/drive.hpp"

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
        before.space.ranks = now.space.ranks;
        before.space.ranks_y = now.space.ranks_y;
        before.parareal.min_slices_per_rank = now.parareal.min_slices_per_rank;
        if (resumes) {
            before.parareal.tolerance = now.parareal.tolerance;
            before.parareal.max_iterations = now.parareal.max_iterations;
            before.time.steady = now.time.steady;
        }
        return to_yaml(before) == to_yaml(now);
    } catch (const InputError&) {
        return false;  // this version does not take that input, and does take the present one
    }
}

}  // namespace

std::vector<output::Target*> Files::among(output::Targets& targets) const {
    std::vector<output::Target*> used;
    if (result) used = {&targets.result, &targets.partial};
    if (checkpoint) used.push_back(&targets.checkpoint);
    return used;
}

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

void check_files(const Settings& settings) {
    output::Targets targets(settings);
    const std::vector<output::Target*> all = Files().among(targets);
    check_names(settings, all);
    for (const output::Target* target : all) target->check();
    Room room(settings, targets, 1);
    room.add_result();
    if (!std::filesystem::exists(targets.checkpoint.name())) room.add_checkpoints();
    room.check();
}

void warn_of_replacement(const Settings& settings, const output::Target& target, bool resumes,
                         Console& console) {
    const std::string& recorded = target.present_input();
    if (recorded.empty() || is_same_run(recorded, settings, resumes)) return;
    console.warn(fmt::format(
        "{} is a result of another input, and this run will replace it. To keep both, give {} "
        "another name",
        target.name(), target.key()));
}

void check_clock(const Settings& settings, Console& console) {
    if (settings.time.start != 0 || settings.source.places.contains("time.start")) return;
    const bool forced = std::ranges::any_of(settings.model.force, &Formula::uses_time);
    if (!forced && !setup::has_driven_end(settings)) return;
    for (std::size_t i = 0; i < settings.initial.size(); ++i) {
        if (settings.initial[i].file.empty()) continue;
        const double saved = output::saved_time(settings.initial[i]);
        if (std::abs(saved) <= 1e-12 * settings.time.duration()) continue;
        return console.warn(
            fmt::format("{0}: holds the state at t = {1:.15g}, but the t in {2} starts "
                        "again at 0. To go "
                        "on from that time, set time.start={1:.15g}, and give time.end and any "
                        "output.distribution on that clock. If this is meant, set time.start=0",
                        settings.source.locate(fmt::format("initial.{}.file", i)), saved,
                        forced ? "model.force" : "the formulas of the ends"));
    }
}

}  // namespace parakin::app
