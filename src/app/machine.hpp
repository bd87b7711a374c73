// Whether a run suits the memory and the cores that it was given.
#pragma once

#include <string>

#include "app/console.hpp"
#include "parallel/communicator.hpp"
#include "setup/case.hpp"
#include "setup/split.hpp"

namespace parakin::app {

struct MemoryLimit {
    double bytes;
    std::string source;  ///< for a message: "the cgroup's limit"
};

/// What the ranks of this node may use together. `root` is where /proc and /sys are.
MemoryLimit node_memory(const std::string& root = "");

/// For a message, such as "fewer output.samples, ". Empty if the output is the least.
std::string ways_to_less_output(const Settings& settings);

/// Throws InputError if the run cannot fit on some node, or within some rank's ulimit. Collective.
void check_memory(const setup::Case& run, const parallel::Communicator& ranks, setup::Split split,
                  bool holds_result = false);

/// Warns if threads must share cores: through a launcher's binding, OpenMP's, or a quota.
/// Collective.
void check_binding(const parallel::Communicator& ranks, Console& console);

}  // namespace parakin::app
