#include "kinetic/steppers/replay.hpp"

#include <algorithm>
#include <memory>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kinetic/steppers/replay.cpp"
#include <hwy/foreach_target.h>

#include "kinetic/transport/upwind-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::kinetic::HWY_NAMESPACE {

// Within the ring, the rows of a tile are interleaved vector by vector. The stencil then streams
// through memory, at offsets that the compiler knows.
constexpr Arrangement interleaved{Constant<Replay::tile_rows>(), Constant<velocity::lanes>(),
                                  Constant<Replay::tile_rows * velocity::lanes>()};

template <bool Inward>
HWY_INLINE void copy_tile(const Replay::Tile& tile, double* in_f, double* in_ring) {
    for (std::ptrdiff_t r = 0; r < tile.rows; ++r) {
        double* outer = in_f + tile.offset + r * tile.width;
        double* inner = in_ring + r * interleaved.row_stride;
        for (std::ptrdiff_t j = 0; j < tile.width; j += velocity::lanes) {
            for (std::ptrdiff_t lane = 0; lane < velocity::lanes; lane += stride()) {
                store(load((Inward ? outer : inner) + lane), (Inward ? inner : outer) + lane);
            }
            outer += velocity::lanes;
            inner += interleaved.vector_stride;
        }
    }
}

// A tile with fewer rows leaves stale rows in the ring, which are stepped too and never copied
// back.
template <Forcing Forced>
HWY_NOINLINE void take_turn(const Recording& recording, const Upwind::Stencil& stencil,
                            const Replay::Tile& tile, const TileRing& ring, int level, int turn) {
    const int cell = ring.cell(level, turn);
    const Recording::Entry entry = recording.read(level - 1, cell);
    const Recording::Entry next =
        recording.read(level - 1, std::min(cell + 1, recording.cells() - 1));
    prefetch(next.gx - Recording::head_size, Recording::head_size + tile.width);
    prefetch(next.gy + tile.y, 1);
    prefetch(next.gz + tile.z, 1);

    const Rows slabs{ring.input(level, turn, -1), ring.input(level, turn, 0),
                     ring.input(level, turn, 1), ring.slab(level, turn)};
    upwind_rows<Forced, true>(stencil, entry.head.force, {entry.head.keep, entry.head.keep},
                              {entry.gx, entry.gy[tile.y], entry.gz + tile.z}, slabs, interleaved);
}

void replay_tile(const Recording& recording, const Upwind::Stencil& stencil,
                 const Replay::Tile& tile, const TileRing& ring, std::span<double* const> f) {
    const int cells = static_cast<int>(f.size());
    const int steps = recording.steps();
    const std::ptrdiff_t size = tile.rows * tile.width;
    // Each level prefetches a portion of the cells to come, so that memory works while the core
    // does.
    const std::ptrdiff_t portion = (size / velocity::lanes + steps - 1) / steps * velocity::lanes;
    const auto step = with_forcing(
        stencil, [](auto forcing) HWY_ATTR { return &take_turn<decltype(forcing)::value>; });

    for (int head = 0; head < cells + ring.lag() * steps; ++head) {
        if (head < cells) copy_tile<true>(tile, f[head], ring.slab(0, head));
        for (int level = 1; level <= steps; ++level) {
            const std::ptrdiff_t fetched = (level - 1) * portion;
            if (head + 2 < cells && fetched < size) {
                prefetch(f[head + 2] + tile.offset + fetched, std::min(portion, size - fetched));
            }
            const int turn = head - ring.lag() * level;
            if (0 <= turn && turn < cells) step(recording, stencil, tile, ring, level, turn);
        }
        if (const int turn = head - ring.lag() * steps; turn >= 0) {
            copy_tile<false>(tile, f[ring.cell(steps, turn)], ring.slab(steps, turn));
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

Recording::Recording(const grid::Grid& grid, const velocity::Layout& layout, int most_steps)
    : at_{head_size},
      grid_(grid),
      halo_cells_{grid.neighbours()[0] ? most_steps : 0, grid.neighbours()[1] ? most_steps : 0},
      cells_(halo_cells_[0] + grid.cells() + halo_cells_[1]) {
    for (int a = 0; a < 3; ++a) at_[a + 1] = at_[a] + layout.nodes(a).padded;
    values_ = Buffer(offset(most_steps, 0));
}

void Recording::exchange_halo() {
    for (int step = 0; step < steps_; ++step) {
        const auto cells = [&](int first, int side) {
            return values_.span().subspan(offset(step, first), halo_cells_[side] * at_[3]);
        };
        grid_.group().start(grid::Channel::slabs,
                            {grid_.neighbours(),
                             {cells(halo_cells_[0], 0), cells(cells_ - 2 * halo_cells_[1], 1)},
                             {cells(0, 0), cells(cells_ - halo_cells_[1], 1)}});
        grid_.group().finish(grid::Channel::slabs);
    }
}

double* Recording::write_head(int cell, double keep, const ForceStep& force) {
    double* entry = values_.data() + offset(steps_ - 1, halo_cells_[0] + cell);
    static_assert(sizeof(Head) <= head_size * sizeof(double));
    std::construct_at(reinterpret_cast<Head*>(entry), Head{keep, force});
    return entry;
}

void Recording::write(int cell, const ForceStep& force) {
    double* entry = write_head(cell, 1, force);
    std::fill(entry + at_[0], entry + at_[3], 0.0);
}

void Recording::write(int cell, const Relaxation& relaxation,
                      const velocity::Maxwellian& maxwellian, const ForceStep& force) {
    double* entry = write_head(cell, relaxation.keep, force);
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
    : layout_(layout), ring_(tile_rows * layout.width(), cells, periodic, most_steps) {}

void Replay::run(const Recording& recording, const Upwind::Stencil& stencil, int tile,
                 std::span<double* const> f) {
    const int nz = layout_.nodes(2).axis.cells;
    const int y = tile / tiles_per_vy(layout_);
    const int z = tile % tiles_per_vy(layout_) * tile_rows;
    const Tile part{y, z, std::min(tile_rows, nz - z), layout_.width(),
                    (std::ptrdiff_t{y} * nz + z) * layout_.width()};
    HWY_DYNAMIC_DISPATCH(replay_tile)(recording, stencil, part, ring_, f);
}

}  // namespace parakin::kinetic
#endif
