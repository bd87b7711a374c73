#include "kinetic/steppers/halo.hpp"

#include <algorithm>

namespace parakin::kinetic {

Halo::Halo(const grid::Grid& grid, std::ptrdiff_t slab_size, int depth, grid::Channel channel)
    : grid_(grid), slab_size_(slab_size), depth_(depth), channel_(channel) {
    for (int a = 0; a < grid.dimensions(); ++a) {
        const int length = grid.block(1 - a).size();
        for (const auto& neighbour : grid.neighbours(a)) {
            const int cells = neighbour ? depth * length : 0;
            received_.emplace_back(slab_size, cells);
            packed_.emplace_back(slab_size, a == 0 && length > 1 ? cells : 0);
        }
    }
}

// Slabs lie end to end, so each side is one message.
void Halo::start(velocity::ConstDistribution f, int shared) {
    for (int a = 0; a < grid_.dimensions(); ++a) {
        grid::Messages messages{grid_.neighbours(a), {}, {}};
        for (int side = 0; side < 2; ++side) {
            if (!messages.neighbours[side]) continue;
            const velocity::Distribution received = beyond(a, side), packed = packed_[2 * a + side];
            grid::Index first{};
            first[a] = side == 0 ? shared : grid_.block(a).size() - depth_;
            for (int n = 0; n < packed.cells(); ++n)
                std::copy_n(f[grid_.number({first[0] + n % depth_, n / depth_})], slab_size_,
                            packed[n]);
            messages.received[side] = {received[0], received[received.cells() - 1] + slab_size_};
            messages.sent[side] = {packed.cells() > 0 ? packed[0] : f[grid_.number(first)],
                                   messages.received[side].size()};
        }
        grid_.group().start(channel_, messages);
    }
}

bool Halo::holds(grid::Index index, int axis) const {
    return !Range{0, grid_.block(axis).size()}.contains(index[axis]) &&
           grid_.neighbours(axis)[index[axis] < 0 ? 0 : 1];
}

const double* Halo::at(velocity::ConstDistribution f, grid::Index index, int axis) const {
    const int length = grid_.block(axis).size();
    if (!holds(index, axis)) {
        index[axis] = (index[axis] + depth_ * length) % length;  // round a periodic axis
        return f[grid_.number(index)];
    }
    const int side = index[axis] < 0 ? 0 : 1;
    index[axis] += side == 0 ? depth_ : -length;
    return beyond(axis, side)[axis == 0 ? index[1] * depth_ + index[0] : grid_.number(index)];
}

}  // namespace parakin::kinetic
