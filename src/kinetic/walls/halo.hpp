// The slabs of the cells beyond the four sides of a 2D block.
#pragma once

#include <array>
#include <vector>

#include "grid/grid.hpp"
#include "velocity/distribution.hpp"

namespace parakin::kinetic {

class Halo {
public:
    /// `depth` cells deep, which a neighbour must have. The corners are left out.
    Halo(const grid::Grid& grid, const velocity::Layout& layout, int depth);

    /// Fetches them from the neighbours. Collective, and for the main thread.
    void exchange(velocity::ConstDistribution f);

    /// The slab of a cell that lies in the block, or beyond it along `axis`.
    [[nodiscard]] const double* at(velocity::ConstDistribution f, grid::Index index,
                                   int axis) const;
    /// Whether that is one of the block's own, as on a periodic axis that is not split.
    [[nodiscard]] bool is_own(grid::Index index, int axis) const;

private:
    grid::Grid grid_;
    int depth_;
    std::ptrdiff_t slab_size_;
    /// For each side, as rectangles of cells. Those of the bottom and the top are sent from f.
    std::vector<velocity::SlabArray> received_;
    std::vector<velocity::SlabArray> packed_;
};

}  // namespace parakin::kinetic
