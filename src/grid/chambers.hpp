// The parts into which bodies divide the gas. Nothing passes from one chamber to another.
#pragma once

#include <vector>

#include "grid/grid.hpp"

namespace parakin::grid {

struct Chamber {
    /// The cells, each but the first after one of its neighbours.
    std::vector<int> cells;
    /// The faces at which the gas meets an end.
    std::vector<Face> ends;
};

/// The chambers of a grid that is one block, in the order of their first cells.
std::vector<Chamber> find_chambers(const Grid& whole);

}  // namespace parakin::grid
