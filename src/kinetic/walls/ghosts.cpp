#include "kinetic/walls/ghosts.hpp"

namespace parakin::kinetic {

Ghosts::Ghosts(const grid::Grid& grid, const velocity::Layout& layout, int depth,
               const BoundaryFactory& boundary, grid::Channel channel)
    : grid_(grid),
      channel_(channel),
      slab_size_(layout.slab_size()),
      slabs_{velocity::SlabArray(slab_size_, depth), velocity::SlabArray(slab_size_, depth)} {
    for (int side = 0; side < 2; ++side) {
        if (boundary && !grid.neighbours()[side])
            boundaries_[side] = boundary({0, side, side}, layout);
    }
}

// Slabs lie end to end, so each side is one message, straight from f.
void Ghosts::start(velocity::ConstDistribution f, int inset) {
    grid::Halo halo{grid_.neighbours(), {}, {}};
    for (int side = 0; side < 2; ++side) {
        if (!halo.neighbours[side]) continue;
        const int first = side == 0 ? inset : f.cells() - inset - depth();
        halo.sent[side] = {f[first], f[first + depth() - 1] + slab_size_};
        halo.received[side] = {slabs_[side][0], halo.sent[side].size()};
    }
    grid_.group().start(channel_, halo);
}

void Ghosts::set_time(double time) {
    for (int side = 0; side < 2; ++side) {
        if (boundaries_[side] && grid_.end(side).changes)
            boundaries_[side]->set_gas(grid_.end(side).gas(time, 0, 0));
    }
}

void Ghosts::fill_end(int side, velocity::ConstDistribution f) {
    if (boundaries_[side]) boundaries_[side]->fill({f, side}, depth() > 1, slabs_[side]);
}

}  // namespace parakin::kinetic
