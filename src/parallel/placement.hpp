// How the ranks of a node share its cores.
#pragma once

#include "parallel/communicator.hpp"

namespace parakin::parallel {

/// This rank's share of the cores that it may run on, and at least 1. A core that several ranks may
/// use counts for each in equal parts, and its hardware threads count as one. The ranks of a node
/// also share the quota of their cgroup. Collective.
int fair_thread_count(const Communicator& world);

/// The threads and the cores of all ranks on this rank's node together.
struct NodeUse {
    int threads;
    int allowed_cores;
    int used_cores;  ///< the cores on which OpenMP's binding lets some thread run
};
/// Collective.
NodeUse node_use(const Communicator& world);

}  // namespace parakin::parallel
