// The limits of this process's control groups, in version 1 or 2. A group is also bound by the
// limits of the groups above it.
#pragma once

#include <string>

namespace parakin::parallel {

/// The bytes that may still be taken, or infinity. `root` is where /proc and /sys are.
double cgroup_memory(const std::string& root = "");

/// The quota of processor time, in cores, or infinity. A limit to certain cores is not counted
/// here, since it shows in the affinity mask.
double cgroup_cores(const std::string& root = "");

}  // namespace parakin::parallel
