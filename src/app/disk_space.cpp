#include "app/disk_space.hpp"

#include <fmt/format.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <list>
#include <map>

#include "advice/cost/footprint.hpp"
#include "app/console.hpp"
#include "app/machine.hpp"
#include "core/timers.hpp"
#include "parakin/core/error.hpp"
#include "parakin/input/input.hpp"

namespace parakin::app {

// The footprint knows neither the text of the input, nor the ranks whose timings a result holds.
DiskSpace::DiskSpace(const setup::Case& run, const output::Targets& targets, int ranks)
    : case_(run),
      targets_(targets),
      record_bytes_(static_cast<double>(to_yaml(settings_).size() +
                                        (phase_names.size() + 1) * ranks * sizeof(double))) {}

void DiskSpace::add_result(double allocated) {
    const advice::Footprint footprint(case_);
    const double bytes = footprint.result() + footprint.iterates() + record_bytes_;
    needs_.push_back({targets_.result.name(), bytes - allocated});
    sizes_ += "The result takes up to " + format_bytes(bytes) + ". ";
    if (!settings_.time.steady || case_.windows() == 1) return;
    // A run that is steady early copies its windows to a shorter file.
    needs_.push_back({targets_.result.name(), bytes});
    sizes_ += "With time.steady and windows it needs room for a copy. ";
}

void DiskSpace::add_checkpoints() {
    if (!settings_.checkpoint.enabled) return;
    const advice::Footprint footprint(case_);
    const double bytes = footprint.checkpoint() + footprint.iterates() + record_bytes_;
    const std::string& name = targets_.checkpoint.name();
    std::error_code is_absent;
    const auto present = static_cast<double>(std::filesystem::file_size(name, is_absent));
    needs_.push_back({name, bytes});
    needs_.push_back({name, bytes - (is_absent ? 0 : present)});
    sizes_ += "Two checkpoints take up to " + format_bytes(bytes) + " each. ";
}

void DiskSpace::add_partial(int last) {
    const double bytes = advice::Footprint(case_).partial(last) + record_bytes_;
    needs_.push_back({targets_.partial.name(), bytes});
}

// A directory that cannot be written says nothing of the disk that the run will have.
void DiskSpace::check() const {
    std::map<dev_t, double> wanted;
    for (const auto& [name, bytes] : needs_) {
        const std::filesystem::path directory = output::find_destination(name).parent_path();
        struct stat entry {};
        struct statvfs disk {};
        if (access(directory.c_str(), W_OK) != 0 || stat(directory.c_str(), &entry) != 0 ||
            statvfs(directory.c_str(), &disk) != 0 || disk.f_blocks == 0)
            continue;
        const double left = static_cast<double>(disk.f_bavail) * disk.f_frsize;
        wanted[entry.st_dev] += std::max(bytes, 0.0);
        if (wanted[entry.st_dev] > left)
            refuse(fmt::format("cannot write {}: its disk has {} free", name, format_bytes(left)));
    }
}

void DiskSpace::try_out() const {
    check();
    std::list<output::PendingFile> files;
    for (const auto& [name, bytes] : needs_) {
        try {
            files.emplace_back(name).reserve(
                static_cast<std::uint64_t>(std::clamp(bytes, 1.0, 1e18)));
        } catch (const RunError& error) {
            refuse(error.what());
        }
    }
}

void DiskSpace::refuse(const std::string& cause) const {
    const bool has_iterates = advice::Footprint(case_).iterates() > 0;
    throw InputError(fmt::format(
        "{}. {}Use another disk, {}{}or fewer {}", cause, sizes_,
        has_iterates ? "a lower parareal.max_iterations, since every iterate is written, " : "",
        ways_to_less_output(settings_), settings_.follows_time() ? "time.slices" : "space.cells"));
}

}  // namespace parakin::app
