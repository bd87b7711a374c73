// The slabs beyond the two faces of a 1D block: a neighbour's cells, or what an end makes.
#pragma once

#include <array>
#include <memory>

#include "grid/grid.hpp"
#include "kinetic/walls/boundary.hpp"

namespace parakin::kinetic {

class Ghosts {
public:
    /// `depth` slabs on each side, which a neighbour must have. Without `boundary`, ends get none.
    Ghosts(const grid::Grid& grid, const velocity::Layout& layout, int depth,
           const BoundaryFactory& boundary, grid::Channel channel = grid::Channel::slabs);

    /// Begins to exchange slabs with the neighbours, leaving out the `inset` nearest ones. Those
    /// sent must stay as they are until `finish`. Both are collective, and for the main thread.
    void start(velocity::ConstDistribution f, int inset = 0);
    void poll() { grid_.group().poll(channel_); }
    void finish() { grid_.group().finish(channel_); }

    /// Fills a side that has no neighbour. Two slabs deep, that is of second order.
    void fill_end(int side, velocity::ConstDistribution f);
    /// The time of the ends.
    void set_time(double time);

    [[nodiscard]] int depth() const { return slabs_[0].cells(); }
    /// The slab `distance` cells from a face, where the nearest is 0.
    [[nodiscard]] double* slab(int side, int distance) const {
        // A neighbour's cells arrive in the order of x.
        return slabs_[side][side == 0 && grid_.neighbours()[0] ? depth() - 1 - distance : distance];
    }
    /// Cell `cell` of the block, which may lie beyond it.
    [[nodiscard]] const double* at(velocity::ConstDistribution f, int cell) const {
        if (cell < 0) return slab(0, -1 - cell);
        return cell < f.cells() ? f[cell] : slab(1, cell - f.cells());
    }

private:
    grid::Grid grid_;
    grid::Channel channel_;
    std::ptrdiff_t slab_size_;
    std::array<std::unique_ptr<Boundary>, 2> boundaries_;
    std::array<velocity::SlabArray, 2> slabs_;
};

}  // namespace parakin::kinetic
