#include "app/files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "app/console.hpp"
#include "app/machine.hpp"
#include "output/checkpoint.hpp"
#include "output/file_writer.hpp"
#include "output/saved_start.hpp"
#include "parakin/core/error.hpp"
#include "plan/footprint.hpp"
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

void check_writable(const Settings& settings, const char* key, const std::string& name) {
    check_unused(settings, key, name);
    try {
        output::PendingFile(name).reserve(1);
    } catch (const RunError& error) {
        throw InputError(error.what());
    }
}

void check_room(const Settings& settings, const std::string& result) {
    const double bytes = plan::Footprint(settings).result();
    try {
        output::PendingFile(result).reserve(static_cast<std::uint64_t>(std::min(bytes, 1e18)));
    } catch (const RunError& error) {
        throw InputError(
            fmt::format("{}. The result takes {}; use another disk, {}or fewer time.slices",
                        error.what(), format_bytes(bytes), ways_to_less_output(settings)));
    }
}

}  // namespace

void check_files(const Settings& settings, Files files) {
    const std::string result = output::result_name(settings);
    const std::string checkpoint = output::checkpoint_name(settings);
    if (files.result) {
        check_writable(settings, "output.file (-o)", result);
        check_room(settings, result);
    }
    if (files.checkpoint) check_writable(settings, "checkpoint.file", checkpoint);
    if (!files.result) return;
    check_unused(settings, "output.file (-o)", output::partial_name(settings));
    const auto resolved = [](const std::string& name) {
        return std::filesystem::weakly_canonical(std::filesystem::absolute(name));
    };
    if (resolved(result) == resolved(checkpoint) ||
        resolved(output::partial_name(settings)) == resolved(checkpoint)) {
        throw InputError(settings.source.locate("checkpoint.file") +
                         ": must differ from the result file and the partial one");
    }
}

void try_writing(const Settings& settings, Files files, const comm::Communicator& ranks) {
    const auto attempt = [&](const std::string& name) {
        output::FileWriter(ranks, name).list("/trial", std::vector<double>(ranks.size()));
    };
    try {
        if (files.result) attempt(output::result_name(settings));
        if (files.checkpoint) attempt(output::checkpoint_name(settings));
    } catch (const RunError& error) {
        throw InputError(error.what());
    }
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
