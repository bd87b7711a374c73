#include "parakin/app/machine.hpp"

#include <fmt/format.h>
#include <sys/resource.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <limits>

#include "parakin/core/error.hpp"
#include "parakin/core/threads.hpp"
#include "parakin/coupling/footprint.hpp"

namespace parakin::app {
namespace {

constexpr double unlimited = std::numeric_limits<double>::infinity();

// The bytes on a line "Name: 123 kB" of a file in /proc.
double proc_entry(const std::string& file, const std::string& name, double otherwise) {
    std::ifstream stream(file);
    for (std::string word; stream >> word;) {
        if (double kilobytes = 0; word == name && stream >> kilobytes) return 1024 * kilobytes;
    }
    return otherwise;
}

// The least limit of this process's memory cgroup and of those above it, in version 1 or 2.
double cgroup_limit(const std::string& root) {
    double least = unlimited;
    std::ifstream groups(root + "/proc/self/cgroup");
    for (std::string line; std::getline(groups, line);) {
        const bool unified = line.starts_with("0::");
        if (!unified && line.find(":memory:") == std::string::npos) continue;
        std::filesystem::path group = line.substr(line.find(':', line.find(':') + 1) + 1);
        for (;; group = group.parent_path()) {
            std::ifstream file(fmt::format("{}/sys/fs/cgroup{}{}/memory.{}", root,
                                           unified ? "" : "/memory", group.string(),
                                           unified ? "max" : "limit_in_bytes"));
            if (double bytes = 0; file >> bytes) least = std::min(least, bytes);
            if (group == group.parent_path()) break;
        }
    }
    return least;
}

MemoryLimit process_memory() {
    const auto left = [](auto resource, const char* in_use) {
        rlimit limit{};
        if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return unlimited;
        return static_cast<double>(limit.rlim_cur) - proc_entry("/proc/self/status", in_use, 0);
    };
    const double addresses = left(RLIMIT_AS, "VmSize:");
    const double data = left(RLIMIT_DATA, "VmData:");
    return addresses <= data ? MemoryLimit{addresses, "ulimit -v"} : MemoryLimit{data, "ulimit -d"};
}

std::string ways_to_save(const Settings& settings) {
    std::string advice = "Use ";
    if (settings.mode == Mode::parareal && settings.parareal.matching) {
        advice += "more nodes (each slice keeps a distribution), fewer time.slices, ";
    }
    if (!settings.output.distribution.empty()) {
        advice += "fewer times in output.distribution, ";
    } else if (settings.velocity.layout == LayoutChoice::full) {
        advice += "velocity.layout=auto, ";
    }
    return advice + "fewer space.cells or fewer velocity.cells";
}

int environment_number(const char* name) {
    const char* text = std::getenv(name);
    return text == nullptr ? -1 : static_cast<int>(std::strtol(text, nullptr, 10));
}

}  // namespace

MemoryLimit node_memory(const std::string& root) {
    const double available = proc_entry(root + "/proc/meminfo", "MemAvailable:", unlimited);
    const double allowed = cgroup_limit(root);
    return available <= allowed ? MemoryLimit{available, "the free memory"}
                                : MemoryLimit{allowed, "the limit of the job's cgroup"};
}

void check_memory(const Settings& settings, const comm::Communicator& ranks) {
    const coupling::Footprint footprint(settings);
    const double mine = footprint.memory(ranks.rank(), ranks.size(), thread_count());
    const double node = comm::OwnedCommunicator::node(ranks).sum(mine);
    const auto require = [&](double needed, const char* where, const MemoryLimit& limit) {
        constexpr double addressable = 1e17;
        if (needed <= std::min(limit.bytes, addressable)) return;
        throw InputError(fmt::format(
            "the run needs {} of memory on {}, but {} leaves {}. One distribution takes {}. {}",
            format_bytes(needed), where, limit.source, format_bytes(limit.bytes),
            format_bytes(footprint.distribution()), ways_to_save(settings)));
    };
    ranks.together([&] {
        require(node, "a node", node_memory());
        require(mine, "a rank", process_memory());
    });
}

void check_binding(const comm::Communicator& ranks, Console& console) {
    const std::array mine{static_cast<double>(thread_count()),
                          static_cast<double>(allowed_processors().size())};
    const std::vector<double> all = ranks.collect(mine);
    for (std::size_t i = 0; i < all.size(); i += 2) {
        if (all[i] <= all[i + 1]) continue;
        return console.warn(fmt::format(
            "the {0} threads of rank {1} are pinned to {2}. Give each rank its cores with mpirun "
            "--map-by slot:PE={0} or srun --cpus-per-task={0}, or lower OMP_NUM_THREADS",
            all[i], i / 2, counted(all[i + 1], "core")));
    }
}

Launch launch_from_environment() {
    // The innermost launcher first: mpirun may itself have been started by srun.
    for (const auto& [rank, size] : {std::pair{"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},
                                     {"PMI_RANK", "PMI_SIZE"},
                                     {"SLURM_PROCID", "SLURM_STEP_NUM_TASKS"}}) {
        const int processes = environment_number(size);
        if (processes > 0) return {std::max(0, environment_number(rank)), processes};
    }
    return {};
}

}  // namespace parakin::app
