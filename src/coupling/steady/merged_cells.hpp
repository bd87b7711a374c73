// A coarser grid for the moment equations. A sweep damps whatever varies within a mean free path,
// so the correction need not resolve that. Columns and rows of cells are merged up to about that
// width, wherever the outline of no body changes between them.
#pragma once

#include <span>
#include <vector>

#include "grid/grid.hpp"

namespace parakin::coupling {

struct MergedCells {
    grid::Grid grid;
    std::vector<int> cell_of;  ///< the merged cell that holds each of the given cells
};

/// `opacity` is the number of mean free paths in a unit of length, in each cell of the whole grid.
MergedCells merge_cells(const grid::Grid& whole, std::span<const double> opacity);

}  // namespace parakin::coupling
