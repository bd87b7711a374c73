// How the ranks of a node share its cores.
#pragma once

#include "parakin/comm/communicator.hpp"

namespace parakin::comm {

/// This rank's share of the cores that it may run on, and at least 1. A core that several ranks may
/// use counts for each in equal parts, and its hardware threads count as one. Collective.
int fair_thread_count(const Communicator& world);

}  // namespace parakin::comm
