// The slabs of the cells that other ranks hold beyond the sides of a block.
#pragma once

#include <vector>

#include "grid/grid.hpp"
#include "velocity/distribution.hpp"

namespace parakin::kinetic {

class Halo {
public:
    /// The halo is `depth` cells deep, and no neighbour's block may be thinner. The corners are
    /// left out.
    Halo(const grid::Grid& grid, std::ptrdiff_t slab_size, int depth,
         grid::Channel channel = grid::Channel::slabs);

    /// Begins the exchange with the neighbours. The slabs sent must stay as they are until
    /// `finish`. If f has a slab for each face of a line, `shared` is 1: two ranks both hold the
    /// face between them. Only the main thread may call `start`, `poll` and `finish`, and
    /// `start` and `finish` are collective.
    void start(velocity::ConstDistribution f, int shared = 0);
    void poll() { grid_.group().poll(channel_); }
    void finish() { grid_.group().finish(channel_); }

    /// The cells beyond one side, numbered along x first; none if no rank lies there.
    [[nodiscard]] velocity::Distribution beyond(int axis, int side) const {
        return received_[2 * axis + side];
    }
    /// Whether another rank holds a cell that lies in the block, or beyond it along `axis`.
    [[nodiscard]] bool holds(grid::Index index, int axis) const;
    /// The slab of a cell in the block or beyond it along `axis`, from f or from the halo.
    [[nodiscard]] const double* at(velocity::ConstDistribution f, grid::Index index,
                                   int axis) const;

private:
    grid::Grid grid_;
    std::ptrdiff_t slab_size_;
    int depth_;
    grid::Channel channel_;
    std::vector<velocity::SlabArray> received_;
    std::vector<velocity::SlabArray> packed_;  ///< send buffers, for sides not contiguous in f
};

}  // namespace parakin::kinetic
