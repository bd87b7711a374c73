// A coarser grid for the moment equations. A sweep damps whatever varies within a few mean free
// paths, so the correction need not resolve that. Columns and rows of cells are merged up to such a
// width, but stay narrow near the walls, where the flow changes fastest.
#pragma once

#include <span>
#include <vector>

#include "coupling/steady/local_gas.hpp"
#include "grid/grid.hpp"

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

/// A merged cell is at most five mean free paths wide in a mild flow, and one in a strong flow.
enum class FlowStrength { mild, strong };
MergedCells merge_cells(const grid::Grid& whole, std::span<const LocalGas> gases,
                        FlowStrength strength);

}  // namespace parakin::coupling
