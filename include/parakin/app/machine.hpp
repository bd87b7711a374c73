// Whether a run suits the machine and the way that it was launched.
#pragma once

#include <string>

#include "parakin/app/console.hpp"
#include "parakin/comm/communicator.hpp"
#include "parakin/core/settings.hpp"

namespace parakin::app {

struct MemoryLimit {
    double bytes;
    std::string source;  ///< for a message: "the cgroup's limit"
};

/// What the ranks of this node may use together. `root` is where /proc and /sys are.
MemoryLimit node_memory(const std::string& root = "");

/// Throws InputError if the run cannot fit on some node, or within some rank's ulimit. Collective.
void check_memory(const Settings& settings, const comm::Communicator& ranks);

/// Warns if some rank has more threads than processors. Collective.
void check_binding(const comm::Communicator& ranks, Console& console);

/// Where the launcher says this process stands. MPI may think otherwise, if the two do not match.
struct Launch {
    int rank = 0;
    int processes = 1;
};
Launch launch_from_environment();

}  // namespace parakin::app
