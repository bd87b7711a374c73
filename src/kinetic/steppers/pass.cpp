#include "kinetic/steppers/pass.hpp"

#include <algorithm>

#include "gas/extremes.hpp"
#include "kinetic/steppers/propagator.hpp"
#include "kinetic/steppers/tiling.hpp"

namespace parakin::kinetic {
namespace {

using velocity::SlabArray;

// The rows of a wider strip overflow the cache, and memory streams less well through a narrower
// one.
constexpr int strip_width = 64;

}  // namespace

Pass::Pass(const grid::Grid& grid, const Transport& transport, const WallFactory& make_wall,
           const CollisionFactory& collision)
    : grid_(grid),
      transport_(transport),
      layout_(transport.layout()),
      halo_(grid, layout_.slab_size(), transport.reach()),
      cut_(grid_, transport, make_wall),
      column_lines_(grid.dimensions() > 1 ? grid.cells() : 0),
      workspaces_([&] {
          return std::make_unique<Workspace>(
              Workspace{velocity::Projector(layout_), collision(),
                        SlabArray(velocity::staggered(layout_.slab_size(), 1),
                                  std::max(transport.batch_size(), 2)),
                        SlabArray(transport.spare_size(), 1)});
      }),
      moments_(grid.cells()),
      outcomes_(grid.cells()) {
    const auto shared = [&](int a) {
        return std::array{grid.neighbours(a)[0].has_value(), grid.neighbours(a)[1].has_value()};
    };
    const Tiling tiling({grid.block(0).size(), grid.block(1).size()}, {shared(0), shared(1)},
                        transport.reach(), thread_count());
    for (const grid::Box& box : tiling.inner) inner_.push_back(make_tile(box, make_wall));
    for (const grid::Box& box : tiling.outer) outer_.push_back(make_tile(box, make_wall));
}

double Pass::slabs_kept(grid::Index block, grid::Index whole, int dimensions, int reach,
                        int threads) {
    const bool cut_x = block[0] < whole[0], cut_y = block[1] < whole[1];
    const Tiling tiling(block, {{{cut_x, cut_x}, {cut_y, cut_y}}}, reach, threads);
    double slabs =
        threads * (reach == 2 ? Batch::most + 2.0 : 2.0);  // the rings and the spare room
    for (const auto* tiles : {&tiling.inner, &tiling.outer}) {
        for (const auto& [x, y] : *tiles)
            slabs += 2.0 * reach * (y.size() + (dimensions - 1) * x.size()) + 2 * dimensions;
    }
    const double halo = (cut_x ? 2.0 * dimensions * block[1] : 0) + (cut_y ? 2.0 * block[0] : 0);
    return slabs + reach * halo;
}

Pass::Tile Pass::make_tile(const grid::Box& box, const WallFactory& make_wall) {
    Tile tile{Borders(grid_, transport_, halo_, cut_, make_wall, box), {}};
    const std::vector<grid::Line>& lines = tile.borders.lines();
    const int width = box[1].size() > 1 ? strip_width : box[0].size();
    for (int left = box[0].begin; left < box[0].end; left += width) {
        for (int n = 0; n < std::ssize(lines) && lines[n].axis == 0; ++n) {
            const int from = left - lines[n].start[0];
            const Range cells{std::max(from, 0), std::min(from + width, lines[n].count)};
            if (cells.size() > 0) tile.segments.push_back({n, cells});
        }
    }
    tile.borders.number_columns(column_lines_);
    return tile;
}

template <class Body, class ForVolume>
void Pass::for_tiles(velocity::ConstDistribution f, double time, Body body, ForVolume for_volume) {
    const bool overlaps = !outer_.empty();
    cut_.begin(f, time);
    halo_.start(f);
    for (std::vector<Tile>* tiles : {&inner_, &outer_}) {
        for (Tile& tile : *tiles) tile.borders.set_time(time);
    }
    if (!overlaps) halo_.finish();

    workspaces_.run([&](Thread thread, Workspace& workspace) {
        const auto own = [&](std::vector<Tile>& tiles) {
            const Range part = thread.share(static_cast<int>(tiles.size()));
            return std::span(tiles).subspan(part.begin, part.size());
        };
        const bool is_main = thread.index == 0;  // which alone may call MPI
        cut_.find(f, thread);
        for (Tile& tile : own(inner_)) {
            tile.borders.fill(f, false);
            if (!overlaps) tile.borders.fill(f, true);
        }
        for (Tile& tile : own(outer_)) tile.borders.fill(f, false);
        Thread::barrier();
        for (Tile& tile : own(inner_)) body(tile, workspace, overlaps && is_main);
        if (overlaps) {
            if (is_main) halo_.finish();
            Thread::barrier();
            for (Tile& tile : own(outer_)) tile.borders.fill(f, true);
            Thread::barrier();
            for (Tile& tile : own(outer_)) body(tile, workspace, false);
        }
        const Range volumes = thread.share(cut_.volumes());
        for (int volume = volumes.begin; volume < volumes.end; ++volume)
            for_volume(volume, workspace);
    });
}

void Pass::run(velocity::Distribution f, const Stage& stage) {
    for (const auto& workspace : workspaces_.all()) workspace->collision->begin_stage(stage.renews);
    for_tiles(
        f, stage.time,
        [&](const Tile& tile, Workspace& workspace, bool polls) {
            for (const Segment& segment : tile.segments)
                take(f, stage, tile.borders, segment, workspace, polls);
        },
        [&](int volume, Workspace& workspace) { take_volume(f, stage, volume, workspace); });
}

void Pass::take_volume(velocity::Distribution f, const Stage& stage, int volume,
                       Workspace& workspace) {
    const std::ptrdiff_t size = layout_.slab_size();
    const int cell = cut_.cell_of(volume);
    const auto [use, of_old, of_new] = stage.carry;
    const velocity::Scaled change{transport_.dt(), cut_.rate_of(volume)};
    double* transported = workspace.transported[0];
    if (use == Carry::Use::add) {
        velocity::combine(size, {of_old, f[cell]}, {1, (*stage.carried)[cell]}, change,
                          transported);
    } else {
        velocity::combine(size, {1, f[cell]}, change, transported);
    }
    transport_.add_force(cell, f[cell], workspace.spare[0], transported);
    if (use == Carry::Use::fill)
        velocity::combine(size, {of_new, transported}, {of_old, f[cell]}, (*stage.carried)[cell]);
    collide(stage.collision_dt, cell, transported, f[cell], *workspace.collision);
}

// At order 1 the last cell of a batch collides with the next batch, which still reads its old
// values. At order 2 the transport keeps those itself.
void Pass::take(velocity::Distribution f, const Stage& stage, const Borders& borders,
                const Segment& segment, Workspace& workspace, bool polls) {
    const grid::Line& line = borders.lines()[segment.line];
    const Border lower = borders.at(segment.line, 0), upper = borders.at(segment.line, 1);
    const int begin = segment.cells.begin, end = segment.cells.end;
    const int reach = transport_.reach(), batch_size = transport_.batch_size();
    const int delay = reach == 1 ? 1 : 0;
    const bool in_place = transport_.works_in_place() && workspace.collision->works_in_place();
    const auto old_slab = [&](int i) { return i < line.count ? f[line[i]] : upper.ghost; };
    const auto transported = [&](int i) {
        return in_place ? f[line[i]] : workspace.transported[i % workspace.transported.cells()];
    };

    Batch batch{.left_face = lower.face, .left_cell = lower.ghost, .carry = stage.carry};
    for (int first = begin, collided = begin; first < end; first += batch.count) {
        batch.first = line[first];
        batch.index = {line.start[0] + first, line.start[1]};
        batch.count = std::min(batch_size, end - first);
        batch.follows = first > begin;
        const int next = first + batch.count;
        batch.right_face = next == line.count ? upper.face : nullptr;
        batch.slab(-1) = collided < first ? f[line[first - 1]] : lower.ghost;
        for (int i = 0; i < batch.count + reach; ++i) batch.slab(i) = old_slab(first + i);
        for (int i = 0; i < batch.count; ++i) batch.out[i] = transported(first + i);
        find_carry_and_columns(f, stage, borders, batch);
        transport_.apply(batch, workspace.spare[0]);
        if (polls) halo_.poll();

        if (delay > 0 && next == end && end < line.count)
            std::copy_n(f[line[end - 1]], layout_.slab_size(), lower.ghost);
        for (; collided < (next == end ? end : next - delay); ++collided) {
            collide(stage.collision_dt, line[collided], transported(collided), f[line[collided]],
                    *workspace.collision);
        }
    }
}

void Pass::find_carry_and_columns(velocity::ConstDistribution f, const Stage& stage,
                                  const Borders& borders, Batch& batch) const {
    for (int i = 0; i < batch.count; ++i) {
        if (stage.carried != nullptr) batch.carried[i] = (*stage.carried)[batch.first + i];
        if (!column_lines_.empty())
            batch.columns[i] = column_of(f, borders, batch.first + i, batch.index[1]);
    }
}

Column Pass::column_of(velocity::ConstDistribution f, const Borders& borders, int cell,
                       int row) const {
    const int number = column_lines_[cell];
    const grid::Line& line = borders.lines()[number];
    const Border lower = borders.at(number, 0), upper = borders.at(number, 1);
    const int cells_above = line.start[1] + line.count - 1 - row;
    const auto above = [&](int steps) -> const double* {
        return steps <= cells_above ? f[cell + steps * line.stride] : upper.ghost;
    };
    return {lower.face, lower.ghost, {above(1), above(2)}, cells_above == 0 ? upper.face : nullptr};
}

void Pass::collide(double dt, int cell, const double* transported, double* slab,
                   Collision& collision) {
    const Collided result = collision.collide(transported, dt, cell, slab);
    if (result.outcome != Collided::done && transported != slab)
        std::copy_n(transported, layout_.slab_size(), slab);
    moments_[cell] = result.moments;
    outcomes_[cell] = result.outcome;
}

std::vector<Moments> Pass::end_fluxes(velocity::ConstDistribution f, double time) {
    std::vector<Moments> fluxes = unmeasured_fluxes(grid_);
    for_tiles(
        f, time,
        [&](const Tile& tile, Workspace& /*workspace*/, bool /*polls*/) {
            tile.borders.measure_fluxes(fluxes);
        },
        [](int /*volume*/, Workspace& /*workspace*/) {});
    cut_.measure_fluxes(f, std::span(fluxes).subspan(2 * grid_.lines().size()));
    return fluxes;
}

void Pass::project(velocity::ConstDistribution f) {
    workspaces_.for_each(f.cells(), [&](int cell, Workspace& workspace) {
        moments_[cell] = grid_.is_solved(cell) ? workspace.projector.project(f[cell]) : Moments();
    });
    densest_ = grid_.maximum(largest_density(moments_));
}

std::optional<Failure> Pass::first_failure(double time) {
    const auto done = [](Collided::Outcome outcome) { return outcome == Collided::done; };
    std::array all{largest_density(moments_), std::ranges::all_of(outcomes_, done) ? 0.0 : 1.0};
    grid_.group().maximum(all);
    densest_ = all[0];
    if (all[1] == 0) return std::nullopt;
    std::optional<Failure> failure;
    for (int cell = 0; cell < std::ssize(moments_) && !failure; ++cell) {
        if (outcomes_[cell] == Collided::undefined || !is_tolerable(moments_[cell], densest_))
            failure = Failure{time, cell, moments_[cell]};
    }
    return grid_.first_failure(failure);
}

}  // namespace parakin::kinetic
