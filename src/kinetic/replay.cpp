#include "parakin/kinetic/replay.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kinetic/replay.cpp"
#include <hwy/foreach_target.h>

#include "kinetic/upwind-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::kinetic::HWY_NAMESPACE {

// Within the front, the rows of a tile are interleaved vector by vector. The stencil then streams
// through memory, at offsets that the compiler knows.
constexpr Arrangement interleaved{Constant<Replay::tile_rows>(), Constant<velocity::lanes>(),
                                  Constant<Replay::tile_rows * velocity::lanes>()};

template <bool Inward>
HWY_INLINE void copy_tile(const Replay::Tile& tile, double* in_f, double* in_front) {
    for (std::ptrdiff_t r = 0; r < tile.rows; ++r) {
        double* outer = in_f + tile.offset + r * tile.width;
        double* inner = in_front + r * interleaved.row_stride;
        for (std::ptrdiff_t j = 0; j < tile.width; j += velocity::lanes) {
            for (std::ptrdiff_t lane = 0; lane < velocity::lanes; lane += stride()) {
                store(load((Inward ? outer : inner) + lane), (Inward ? inner : outer) + lane);
            }
            outer += velocity::lanes;
            inner += interleaved.vector_stride;
        }
    }
}

// A tile with fewer rows has stale ones below them, which are stepped too and never copied back.
template <bool Forced>
HWY_NOINLINE void take_turn(const Recording& recording, const Upwind::Stencil& stencil,
                            const Replay::Tile& tile, const Front& front, int level, int turn) {
    const int cell = front.cell(level, turn);
    const Recording::Entry entry = recording.read(level - 1, cell);
    const Recording::Entry next =
        recording.read(level - 1, std::min(cell + 1, recording.cells() - 1));
    prefetch(next.gx - velocity::lanes, velocity::lanes + tile.width);
    prefetch(next.gy + tile.y, 1);
    prefetch(next.gz + tile.z, 1);

    const Rows slabs{front.input(level, turn, -1), front.input(level, turn, 0),
                     front.input(level, turn, 1), front.slab(level, turn)};
    upwind_rows<Forced, true>(stencil, entry.push, entry.keep,
                              {entry.gx, entry.gy[tile.y], entry.gz + tile.z}, slabs, interleaved);
}

void replay_tile(const Recording& recording, const Upwind::Stencil& stencil,
                 const Replay::Tile& tile, const Front& front, velocity::Distribution f) {
    const int cells = f.cells();
    const int steps = recording.steps();
    const std::ptrdiff_t size = tile.rows * tile.width;
    // Each level fetches a portion of the cells to come, so that memory works while the core does.
    const std::ptrdiff_t portion = (size / velocity::lanes + steps - 1) / steps * velocity::lanes;
    const auto step = stencil.forced ? take_turn<true> : take_turn<false>;

    for (int head = 0; head < cells + front.lag() * steps; ++head) {
        if (head < cells) copy_tile<true>(tile, f[head], front.slab(0, head));
        for (int level = 1; level <= steps; ++level) {
            const std::ptrdiff_t fetched = (level - 1) * portion;
            if (head + 2 < cells && fetched < size) {
                prefetch(f[head + 2] + tile.offset + fetched, std::min(portion, size - fetched));
            }
            const int turn = head - front.lag() * level;
            if (0 <= turn && turn < cells) step(recording, stencil, tile, front, level, turn);
        }
        if (const int turn = head - front.lag() * steps; turn >= 0) {
            copy_tile<false>(tile, f[front.cell(steps, turn)], front.slab(steps, turn));
        }
    }
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::kinetic {
namespace {

int tiles_per_vy(const velocity::Layout& layout) {
    return (layout.nodes(2).axis.cells + Replay::tile_rows - 1) / Replay::tile_rows;
}

}  // namespace

HWY_EXPORT(replay_tile);

Recording::Recording(const velocity::Layout& layout, int cells, int most_steps)
    : at_{velocity::lanes}, cells_(cells) {
    for (int a = 0; a < 3; ++a) at_[a + 1] = at_[a] + layout.nodes(a).padded;
    values_ = Buffer(offset(most_steps, 0));
}

void Recording::write(int cell, const Relaxation& relaxation,
                      const velocity::Maxwellian& maxwellian, const Upwind::Push& push) {
    double* entry = values_.data() + offset(steps_ - 1, cell);
    entry[0] = relaxation.keep;
    entry[1] = push.up;
    entry[2] = push.down;
    for (int a = 0; a < 3; ++a) {
        std::copy_n(maxwellian.factor(a), at_[a + 1] - at_[a], entry + at_[a]);
    }
    const double scale = relaxation.gain * maxwellian.scale();
    for (std::ptrdiff_t y = at_[1]; y < at_[2]; ++y) entry[y] *= scale;
}

int Replay::tiles(const velocity::Layout& layout) {
    return layout.nodes(1).axis.cells * tiles_per_vy(layout);
}

Replay::Replay(const velocity::Layout& layout, int cells, bool periodic, int most_steps)
    : layout_(layout), front_(tile_rows * layout.width(), cells, periodic, most_steps) {}

void Replay::run(const Recording& recording, const Upwind::Stencil& stencil, int tile,
                 velocity::Distribution f) {
    const int nz = layout_.nodes(2).axis.cells;
    const int y = tile / tiles_per_vy(layout_);
    const int z = tile % tiles_per_vy(layout_) * tile_rows;
    const Tile part{y, z, std::min(tile_rows, nz - z), layout_.width(),
                    (std::ptrdiff_t{y} * nz + z) * layout_.width()};
    HWY_DYNAMIC_DISPATCH(replay_tile)(recording, stencil, part, front_, f);
}

}  // namespace parakin::kinetic
#endif
