#include "app/machine.hpp"

#include <fmt/format.h>
#include <sys/resource.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <limits>

#include "advice/cost/footprint.hpp"
#include "core/threads.hpp"
#include "parakin/core/error.hpp"
#include "parallel/cgroup.hpp"
#include "parallel/placement.hpp"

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
    if (setup::choose_methods(settings).matching) {
        advice += "more nodes (each slice keeps a distribution), a shorter parareal.window, ";
    }
    advice += "more space.ranks on more nodes, ";
    advice += ways_to_less_output(settings);
    if (settings.output.distribution.empty() && settings.velocity.layout == LayoutChoice::full)
        advice += "velocity.layout=auto, ";
    return advice + "fewer space.cells or fewer velocity.cells";
}

}  // namespace

std::string ways_to_less_output(const Settings& settings) {
    const OutputSettings& output = settings.output;
    return fmt::format(
        "{}{}{}", output.distribution.empty() ? "" : "fewer times in output.distribution, ",
        output.every_marginal || !output.marginal.empty() ? "fewer times in output.marginal, " : "",
        output.samples > 1 ? "fewer output.samples, " : "");
}

MemoryLimit node_memory(const std::string& root) {
    const double available = proc_entry(root + "/proc/meminfo", "MemAvailable:", unlimited);
    const double allowed = parallel::cgroup_memory(root);
    return available <= allowed ? MemoryLimit{available, "the free memory"}
                                : MemoryLimit{allowed, "the limit of the job's cgroup"};
}

void check_memory(const setup::Case& run, const parallel::Communicator& ranks, setup::Split split,
                  bool holds_result) {
    const advice::Footprint footprint(run);
    const double mine = footprint.memory(ranks.rank(), split, thread_count()) +
                        (holds_result ? footprint.result() : 0);
    const double node = parallel::OwnedCommunicator::node(ranks).sum(mine);
    const auto require = [&](double needed, const char* where, const MemoryLimit& limit) {
        constexpr double addressable = 1e17;
        if (needed <= std::min(limit.bytes, addressable)) return;
        throw InputError(fmt::format(
            "the run needs {} of memory on {}, but {} leaves {}. One distribution takes {}. {}",
            format_bytes(needed), where, limit.source, format_bytes(limit.bytes),
            format_bytes(footprint.distribution()), ways_to_save(run.settings)));
    };
    ranks.together([&] {
        require(node, "a node", node_memory());
        require(mine, "a rank", process_memory());
    });
}

void check_binding(const parallel::Communicator& ranks, Console& console) {
    const int threads = thread_count();
    const parallel::NodeUse node = parallel::node_use(ranks);
    const double quota = std::ceil(parallel::cgroup_cores());
    std::string complaint;
    if (const auto allowed = std::ssize(allowed_processors()); threads > allowed) {
        complaint = fmt::format(
            "the {0} threads of rank {1} are pinned to {2}. Give each rank its cores with mpirun "
            "--map-by slot:PE={0} or srun --cpus-per-task={0}, {3}or lower OMP_NUM_THREADS",
            threads, ranks.rank(), counted(static_cast<double>(allowed), "core"),
            threads_are_bound() ? "with OMP_PLACES=cores, " : "");
    } else if (node.used_cores < std::min(node.threads, node.allowed_cores)) {
        complaint = fmt::format(
            "the {} threads on the node of rank {} are pinned to {} of their {}, by OMP_PROC_BIND "
            "and OMP_PLACES. Set OMP_PROC_BIND=false, or give each rank cores of its own and set "
            "OMP_PROC_BIND=close OMP_PLACES=cores",
            node.threads, ranks.rank(), counted(node.used_cores, "core"), node.allowed_cores);
    } else if (threads > 1 && node.threads > quota) {
        complaint = fmt::format(
            "the {} threads on the node of rank {} share the time of {}, by the quota of the job's "
            "cgroup. Lower OMP_NUM_THREADS, or leave it unset",
            node.threads, ranks.rank(), counted(quota, "core"));
    }
    const int first =
        -static_cast<int>(ranks.maximum(-(complaint.empty() ? ranks.size() : ranks.rank())));
    if (first == ranks.size()) return;
    ranks.broadcast(complaint, first);
    console.warn(complaint);
}

}  // namespace parakin::app
