// How the threads share the cells of a block.
#pragma once

#include <vector>

#include "grid/lines.hpp"

namespace parakin::kinetic {

struct Tiling {
    /// Tiles a block that has `cells` along each axis. Other ranks read it to the depth `reach` at
    /// the sides that `shared[axis][side]` marks.
    Tiling(grid::Index cells, const std::array<std::array<bool, 2>, 2>& shared, int reach,
           int threads);

    /// At most one tile for each thread. If there are outer tiles, the inner ones need no halo.
    std::vector<grid::Box> inner;
    /// The tiles of the cells that other ranks read. A small block has no outer tiles, since they
    /// would cost its threads more than the wait for the halo does.
    std::vector<grid::Box> outer;
};

}  // namespace parakin::kinetic
