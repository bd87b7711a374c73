#include "parallel/placement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <set>

#include "core/threads.hpp"
#include "parallel/cgroup.hpp"

namespace parakin::parallel {
namespace {

// The first hardware thread of a processor's core.
int core_of(int processor) {
    std::ifstream siblings(
        fmt::format("/sys/devices/system/cpu/cpu{}/topology/thread_siblings_list", processor));
    int first = 0;
    return siblings >> first ? first : processor;
}

std::set<int> cores_of(const std::vector<int>& processors) {
    std::set<int> cores;
    for (const int processor : processors) cores.insert(core_of(processor));
    return cores;
}

// For each core of the node, how many ranks have it among theirs.
std::vector<int> count_users(const Communicator& node, const std::set<int>& cores) {
    std::vector<int> users(static_cast<std::size_t>(node.maximum(*cores.rbegin())) + 1);
    for (const int core : cores) users[core] = 1;
    MPI_Allreduce(MPI_IN_PLACE, users.data(), static_cast<int>(users.size()), MPI_INT, MPI_SUM,
                  node.handle());
    return users;
}

}  // namespace

int fair_thread_count(const Communicator& world) {
    const auto node = OwnedCommunicator::node(world);
    const std::set<int> cores = cores_of(allowed_processors());
    const std::vector<int> users = count_users(node, cores);
    double share = 0;
    for (const int core : cores) share += 1.0 / users[core];
    return std::max(1, static_cast<int>(std::min(share, cgroup_cores() / node.size()) + 1e-9));
}

NodeUse node_use(const Communicator& world) {
    const auto node = OwnedCommunicator::node(world);
    const auto count = [&](const std::vector<int>& processors) {
        const std::vector<int> users = count_users(node, cores_of(processors));
        return static_cast<int>(std::ssize(users) - std::count(users.begin(), users.end(), 0));
    };
    return {static_cast<int>(node.sum(thread_count())), count(allowed_processors()),
            count(used_processors())};
}

}  // namespace parakin::parallel
