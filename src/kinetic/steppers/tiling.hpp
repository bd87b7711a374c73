// How the threads share the cells of a block.
#pragma once

#include <vector>

#include "grid/lines.hpp"

namespace parakin::kinetic {

struct Tiling {
    /// For a block with so many cells along each axis, which other ranks read to the depth `reach`
    /// at the sides that `shared[axis][side]` marks.
    Tiling(grid::Index cells, const std::array<std::array<bool, 2>, 2>& shared, int reach,
           int threads);

    /// At most one tile for each thread. If there are outer tiles too, these need no halo.
    std::vector<grid::Box> inner;
    /// The cells that other ranks read. A small block has none apart, since its threads would wait
    /// longer for them than for the halo.
    std::vector<grid::Box> outer;
};

}  // namespace parakin::kinetic
