#include "kinetic/walls/halo.hpp"

#include <algorithm>

namespace parakin::kinetic {

Halo::Halo(const grid::Grid& grid, const velocity::Layout& layout, int depth)
    : grid_(grid), depth_(depth), slab_size_(layout.slab_size()) {
    for (int a = 0; a < 2; ++a) {
        for (const auto& neighbour : grid.neighbours(a)) {
            const int cells = neighbour ? depth * grid.block(1 - a).size() : 0;
            received_.emplace_back(slab_size_, cells);
            if (a == 0) packed_.emplace_back(slab_size_, cells);
        }
    }
}

// Slabs lie end to end, so each side is one message.
void Halo::exchange(velocity::ConstDistribution f) {
    for (int a = 0; a < 2; ++a) {
        grid::Halo halo{grid_.neighbours(a), {}, {}};
        for (int side = 0; side < 2; ++side) {
            if (!halo.neighbours[side]) continue;
            const velocity::SlabArray& received = received_[2 * a + side];
            const int first = side * (grid_.block(a).size() - depth_);
            for (int n = 0; a == 0 && n < received.cells(); ++n)
                std::copy_n(f[grid_.number({first + n % depth_, n / depth_})], slab_size_,
                            packed_[side][n]);
            halo.received[side] = {received[0], received[received.cells() - 1] + slab_size_};
            halo.sent[side] = {a == 0 ? packed_[side][0] : f[grid_.number({0, first})],
                               halo.received[side].size()};
        }
        grid_.group().start(grid::Channel::slabs, halo);
    }
    grid_.group().finish(grid::Channel::slabs);
}

bool Halo::is_own(grid::Index index, int axis) const {
    return Range{0, grid_.block(axis).size()}.contains(index[axis]) ||
           !grid_.neighbours(axis)[index[axis] < 0 ? 0 : 1];
}

const double* Halo::at(velocity::ConstDistribution f, grid::Index index, int axis) const {
    const int length = grid_.block(axis).size();
    if (is_own(index, axis)) {
        index[axis] = (index[axis] + depth_ * length) % length;
        return f[grid_.number(index)];
    }
    const int side = index[axis] < 0 ? 0 : 1;
    index[axis] += side == 0 ? depth_ : -length;
    return received_[2 * axis + side]
                    [axis == 0 ? index[1] * depth_ + index[0] : grid_.number(index)];
}

}  // namespace parakin::kinetic
