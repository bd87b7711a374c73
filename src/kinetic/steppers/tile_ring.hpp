// Where the wavefront keeps a tile between its steps.
#pragma once

#include <algorithm>
#include <vector>

#include "velocity/distribution.hpp"

namespace parakin::kinetic {

/// Level s is the tile after s steps. Each level takes one cell in each *turn*, a little
/// behind the level before it, and writes over the left neighbour that it has just read for the
/// last time. So all levels live in one short ring of slabs.
///
/// On a periodic domain level s starts at cell s, since the cells before s wait for the far end.
/// Each level keeps its first two cells aside until then, and nothing is computed twice.
class TileRing {
public:
    TileRing(std::ptrdiff_t slab_size, int cells, bool periodic, int levels)
        : cells_(cells),
          periodic_(periodic),
          levels_(levels),
          slabs_(slab_size, ring_size() + 2 * (levels + 1)),
          ring_(cells + levels) {
        for (int i = 0; i < cells + levels; ++i) ring_[i] = slabs_[i % ring_size()];
    }

    /// The turns by which a level trails the one before it.
    [[nodiscard]] int lag() const { return periodic_ ? 2 : 1; }

    [[nodiscard]] int cell(int level, int turn) const {
        return periodic_ ? wrap(turn + level) : turn;
    }

    [[nodiscard]] double* slab(int level, int turn) const {
        if (!periodic_) return ring_[turn + levels_ - level];
        return turn < 2 ? slabs_[ring_size() + 2 * level + turn] : ring_[turn];
    }

    /// What a level reads in its turn, at `offset` −1, 0 or 1 from its cell.
    [[nodiscard]] const double* input(int level, int turn, int offset) const {
        return slab(level - 1,
                    periodic_ ? wrap(turn + 1 + offset) : std::clamp(turn + offset, 0, cells_ - 1));
    }

private:
    [[nodiscard]] int ring_size() const { return 2 * levels_ + 1; }
    [[nodiscard]] int wrap(int i) const { return i < cells_ ? i : i % cells_; }

    int cells_;
    bool periodic_;
    int levels_;
    velocity::SlabArray slabs_;
    std::vector<double*> ring_;
};

}  // namespace parakin::kinetic
