#include "parallel/placement.hpp"

#include <hwloc.h>

#include <algorithm>
#include <memory>
#include <set>

#include "core/threads.hpp"
#include "parallel/cgroup.hpp"

namespace parakin::parallel {
namespace {

using Topology = std::unique_ptr<hwloc_topology, decltype(&hwloc_topology_destroy)>;

// The node's cores and nothing else, which keeps the start of a run short. Null if hwloc fails.
Topology load_topology() {
    hwloc_topology_t handle = nullptr;
    const bool created = hwloc_topology_init(&handle) == 0;
    Topology topology(created ? handle : nullptr, hwloc_topology_destroy);
    if (!created) return topology;
    hwloc_topology_set_all_types_filter(handle, HWLOC_TYPE_FILTER_KEEP_NONE);
    hwloc_topology_set_type_filter(handle, HWLOC_OBJ_CORE, HWLOC_TYPE_FILTER_KEEP_ALL);
    // Ranks in different cgroups must see the same cores.
    hwloc_topology_set_flags(handle, HWLOC_TOPOLOGY_FLAG_INCLUDE_DISALLOWED);
    // The x86 component would move this thread to every processor in turn.
    hwloc_topology_set_components(handle, HWLOC_TOPOLOGY_COMPONENTS_FLAG_BLACKLIST, "x86");
    if (hwloc_topology_load(handle) != 0) topology.reset();
    return topology;
}

// Each core goes by the number of its first processor. A processor in no known core is a core.
std::set<int> cores_of(const std::vector<int>& processors) {
    static const Topology topology = load_topology();
    std::set<int> cores;
    for (const int processor : processors) {
        const hwloc_obj* unit =
            topology ? hwloc_get_pu_obj_by_os_index(topology.get(), processor) : nullptr;
        const bool in_core = unit != nullptr && unit->parent->type == HWLOC_OBJ_CORE;
        cores.insert(in_core ? hwloc_bitmap_first(unit->parent->cpuset) : processor);
    }
    return cores;
}

// For each core of the node, how many ranks have that core in their `cores`.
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
