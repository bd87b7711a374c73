// The parts into which bodies divide the gas. Nothing passes from one chamber to another.
#pragma once

#include <vector>

#include "grid/grid.hpp"

namespace parakin::grid {

/// A face of a solved cell, and unless it is an end, what lies beyond.
struct Adjacency {
    Face face;
    int next;   ///< a solved cell
    Point way;  ///< from the one's centre or centroid to the other's
};

/// For a grid that is one block.
std::vector<Adjacency> adjacencies(const Grid& whole, int cell);

struct Chamber {
    /// The solved cells, each but the first after one of its neighbours.
    std::vector<int> cells;
    /// The faces at which the gas meets an end.
    std::vector<Face> ends;
};

/// The chambers of a grid that is one block, in the order of their first cells.
std::vector<Chamber> find_chambers(const Grid& whole);

}  // namespace parakin::grid
