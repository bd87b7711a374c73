// A coarser grid for the moment equations. A sweep damps whatever varies within a few mean free
// paths, so the correction need not resolve that. Columns and rows of cells are merged up to such a
// width, but stay narrow near the walls, where the flow changes fastest.
#pragma once

#include "coupling/steady/snapshot.hpp"

namespace parakin::coupling {

struct MergedCells {
    /// One of the run's own cells.
    struct Member {
        int cell;                      ///< the merged cell that holds it
        double share;                  ///< of that cell's volume
        std::array<double, 2> offset;  ///< from that cell's centre
    };

    grid::Grid grid;
    std::vector<Member> members;
};

/// No merged cell is more than `most_paths` mean free paths wide.
MergedCells merge_cells(const grid::Grid& whole, std::span<const LocalGas> gases,
                        double most_paths);

}  // namespace parakin::coupling
