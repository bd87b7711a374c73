// BGK steps whose Maxwellians are known beforehand, which leaves the rows of f independent.
#pragma once

#include "parakin/core/buffer.hpp"
#include "parakin/kinetic/bgk.hpp"
#include "parakin/kinetic/front.hpp"
#include "parakin/kinetic/upwind.hpp"
#include "parakin/velocity/distribution.hpp"

namespace parakin::kinetic {

/// For some steps and every cell, the step's f = keep · f* + gx(vx) gy(vy) gz(vz).
class Recording {
public:
    Recording(const velocity::Layout& layout, int cells, int most_steps);

    void clear() { steps_ = 0; }
    /// Starts a step, which `write` then fills cell by cell.
    void add_step() { ++steps_; }
    void write(int cell, const Relaxation& relaxation, const velocity::Maxwellian& maxwellian,
               const Upwind::Push& push);

    [[nodiscard]] int steps() const { return steps_; }
    [[nodiscard]] int cells() const { return cells_; }

    struct Entry {
        double keep;
        Upwind::Push push;
        const double* gx;
        const double* gy;
        const double* gz;
    };
    [[nodiscard]] Entry read(int step, int cell) const {
        const double* entry = values_.data() + offset(step, cell);
        return {entry[0], {entry[1], entry[2]}, entry + at_[0], entry + at_[1], entry + at_[2]};
    }

private:
    [[nodiscard]] std::ptrdiff_t offset(int step, int cell) const {
        return (std::ptrdiff_t{step} * cells_ + cell) * at_[3];
    }

    std::array<std::ptrdiff_t, 4> at_;  ///< where gx, gy and gz start in an entry, and its size
    int cells_;
    int steps_ = 0;
    Buffer values_;
};

/// Takes tiles of f through the steps of a recording. Each thread needs its own.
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
             velocity::Distribution f);

private:
    const velocity::Layout& layout_;
    Front front_;
};

}  // namespace parakin::kinetic
