#include "parakin/comm/placement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <set>

#include "parakin/core/threads.hpp"

namespace parakin::comm {
namespace {

// The first hardware thread of a processor's core.
int core_of(int processor) {
    std::ifstream siblings(
        fmt::format("/sys/devices/system/cpu/cpu{}/topology/thread_siblings_list", processor));
    int first = 0;
    return siblings >> first ? first : processor;
}

}  // namespace

int fair_thread_count(const Communicator& world) {
    std::set<int> cores;
    for (const int processor : allowed_processors()) cores.insert(core_of(processor));

    const auto node = OwnedCommunicator::node(world);
    std::vector<int> users(static_cast<std::size_t>(node.maximum(*cores.rbegin())) + 1);
    for (const int core : cores) users[core] = 1;
    MPI_Allreduce(MPI_IN_PLACE, users.data(), static_cast<int>(users.size()), MPI_INT, MPI_SUM,
                  node.handle());

    double share = 1e-9;
    for (const int core : cores) share += 1.0 / users[core];
    return std::max(1, static_cast<int>(share));
}

}  // namespace parakin::comm
