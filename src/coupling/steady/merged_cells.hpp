// A coarser grid for the moment equations. A sweep damps whatever varies within a few mean free
// paths, so the correction need not resolve that. Columns and rows of cells are merged up to such a
// width, but stay narrow near the walls, where the flow changes fastest. The bodies cut the merged
// cells anew.
#pragma once

#include <span>
#include <vector>

#include "coupling/steady/local_gas.hpp"
#include "grid/grid.hpp"

namespace parakin::coupling {

struct MergedCells {
    /// One of the run's own cells.
    struct Member {
        int cell = 0;          ///< the merged cell that holds it
        double share = 0;      ///< of that cell's volume; 0 if it gets no correction
        grid::Point offset{};  ///< from that cell's centre or centroid
    };

    grid::Grid grid;
    std::vector<Member> members;
};

/// A merged cell is at most five mean free paths wide in a mild flow, and one in a strong flow.
enum class FlowStrength { mild, strong };
MergedCells merge_cells(const grid::Grid& whole, std::span<const LocalGas> gases,
                        FlowStrength strength);

}  // namespace parakin::coupling
