// BGK steps whose Maxwellians are known beforehand, which leaves the rows of f independent.
#pragma once

#include "core/buffer.hpp"
#include "grid/grid.hpp"
#include "kinetic/relaxation/bgk.hpp"
#include "kinetic/steppers/tile_ring.hpp"
#include "kinetic/transport/upwind.hpp"
#include "velocity/distribution.hpp"

namespace parakin::kinetic {

/// The collisions of a few steps in every cell, each as f = keep · f* + gx(vx) gy(vy) gz(vz).
class Recording {
public:
    /// A recording also has room for a halo of `most_steps` cells from each neighbouring rank.
    Recording(const grid::Grid& grid, const velocity::Layout& layout, int most_steps);

    void clear() { steps_ = 0; }
    /// Starts a step, which `write` then fills cell by cell.
    void add_step() { ++steps_; }
    void write(int cell, const Relaxation& relaxation, const velocity::Maxwellian& maxwellian,
               const ForceStep& force);
    /// Records a cell that does not collide.
    void write(int cell, const ForceStep& force);

    /// Exchanges the cells beside each face with the neighbours. Collective.
    void exchange_halo();

    [[nodiscard]] int steps() const { return steps_; }
    /// The cells of the block and of its halo. `read` counts from the first cell of the left halo,
    /// and `write` from the first cell of the block.
    [[nodiscard]] int cells() const { return cells_; }

    /// The part of a cell's entry that does not depend on the velocity.
    struct Head {
        double keep;
        ForceStep force;
    };
    struct Entry {
        const Head& head;
        const double* gx;
        const double* gy;
        const double* gz;
    };
    /// The doubles that a Head takes up at the start of an entry.
    static constexpr int head_size = 2 * velocity::lanes;
    [[nodiscard]] Entry read(int step, int cell) const {
        const double* entry = values_.data() + offset(step, cell);
        return {*reinterpret_cast<const Head*>(entry), entry + at_[0], entry + at_[1],
                entry + at_[2]};
    }

private:
    double* write_head(int cell, double keep, const ForceStep& force);
    [[nodiscard]] std::ptrdiff_t offset(int step, int cell) const {
        return (std::ptrdiff_t{step} * cells_ + cell) * at_[3];
    }

    std::array<std::ptrdiff_t, 4> at_;  ///< where gx, gy and gz start in an entry, and its size
    grid::Grid grid_;
    std::array<int, 2> halo_cells_;  ///< beyond the left and the right side
    int cells_;
    int steps_ = 0;
    Buffer values_;
};

/// Takes tiles of f through the steps of a recording. Each thread needs its own Replay.
class Replay {
public:
    /// A tile is up to this many rows with one vy, in every cell.
    static constexpr int tile_rows = 8;
    static int tiles(const velocity::Layout& layout);

    struct Tile {
        int y;
        int z;  ///< of the first row
        int rows;
        std::ptrdiff_t width;
        std::ptrdiff_t offset;  ///< within a slab
    };

    Replay(const velocity::Layout& layout, int cells, bool periodic, int most_steps);

    void run(const Recording& recording, const Upwind::Stencil& stencil, int tile,
             std::span<double* const> f);

private:
    const velocity::Layout& layout_;
    TileRing ring_;
};

}  // namespace parakin::kinetic
