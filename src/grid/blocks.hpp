// How the cells along an axis are shared among the ranks.
#pragma once

#include <span>
#include <vector>

namespace parakin::grid {

/// The first cell of each block, and then the number of cells. `work` is that of each layer of
/// cells across the axis. The blocks get about equal work, and two layers each if there are so
/// many.
std::vector<int> balanced_blocks(std::span<const int> work, int blocks);

}  // namespace parakin::grid
