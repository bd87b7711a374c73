#include "kinetic/steppers/plane_pass.hpp"

#include <algorithm>
#include <cmath>

#include "kinetic/walls/end_fluxes.hpp"

namespace parakin::kinetic {
namespace {

// The wakes and lines of a wider tile overflow the cache, and the rim of a narrower one costs more.
constexpr int widest_tile = 64;

int place_in(const grid::Box& box, grid::Index index) {
    return (index[1] - box[1].begin) * box[0].size() + index[0] - box[0].begin;
}

}  // namespace

// The threads' parts have the shortest cuts, and each is as many strips as its width asks for.
std::vector<grid::Box> PlanePass::tiles(grid::Index cells, int threads) {
    const auto cuts = [&](int columns) {
        const bool fits = columns <= cells[0] && threads / columns <= cells[1];
        return fits ? 1.0 * columns * cells[1] + 1.0 * threads * cells[0] / columns : HUGE_VAL;
    };
    int columns = 1;
    for (int count = 2; count <= threads; ++count) {
        if (threads % count == 0 && cuts(count) < cuts(columns)) columns = count;
    }
    const int strips = columns * ((cells[0] - 1) / (columns * widest_tile) + 1);
    std::vector<grid::Box> boxes;
    for (int band = 0; band < threads / columns; ++band) {
        for (int strip = 0; strip < strips; ++strip)
            boxes.push_back(
                {share(cells[0], strips, strip), share(cells[1], threads / columns, band)});
    }
    return boxes;
}

PlanePass::PlanePass(const grid::Grid& grid, const velocity::Layout& layout,
                     const Transport& transport, const BoundaryFactory& boundary,
                     const CollisionFactory& collision)
    : Pass(grid, layout, transport, collision), halo_(grid, layout, reach_) {
    for (const grid::Box& box :
         tiles({grid.block(0).size(), grid.block(1).size()}, thread_count())) {
        Tile& tile = tiles_.emplace_back(Tile{box, Rim(grid, layout, halo_, box, reach_, boundary),
                                              std::vector<int>(box[0].size() * box[1].size())});
        for (int number = 0; number < std::ssize(tile.rim.lines()); ++number) {
            const grid::Line& line = tile.rim.lines()[number];
            for (int i = 0; line.axis == 1 && i < line.count; ++i)
                tile.columns[place_in(box, grid.index(line[i]))] = number;
        }
    }
    for (int thread = 0; thread < thread_count(); ++thread)
        wakes_.emplace_back(velocity::staggered(layout.slab_size(), 3),
                            2 * tiles_.front().box[0].size());
}

template <class Body>
void PlanePass::for_tiles(velocity::ConstDistribution f, double time, Body body) {
    halo_.exchange(f);
    for (Tile& tile : tiles_) tile.rim.set_time(grid_, time);
    workspaces_.run([&](Thread thread, Workspace& workspace) {
        const Range mine = thread.share(static_cast<int>(tiles_.size()));
        for (int t = mine.begin; t < mine.end; ++t) tiles_[t].rim.fill(f);
        Thread::barrier();
        for (int t = mine.begin; t < mine.end; ++t)
            body(tiles_[t], wakes_[thread.index], workspace);
    });
}

void PlanePass::run(velocity::Distribution f, const Stage& stage) {
    for_tiles(f, stage.time,
              [&](const Tile& tile, const velocity::Distribution& wakes, Workspace& workspace) {
                  const std::vector<grid::Line>& lines = tile.rim.lines();
                  for (int number = 0; number < std::ssize(lines) && lines[number].axis == 0;
                       ++number) {
                      const int first = lines[number].first;
                      walk(
                          f, stage, {first, first + lines[number].count},
                          {emits_at(grid_, lines[number].faces[0]),
                           emits_at(grid_, lines[number].faces[1])},
                          workspace, [&](int cell) { return tile.rim.at(f, number, cell - first); },
                          [&](Batch& batch) { find_wakes(f, tile, batch, wakes); });
                  }
              });
}

void PlanePass::find_wakes(velocity::ConstDistribution f, const Tile& tile, Batch& batch,
                           const velocity::Distribution& wakes) const {
    for (int i = 0; i < batch.count; ++i) {
        const grid::Index index = grid_.index(batch.first + i);
        const int line = tile.columns[place_in(tile.box, index)];
        const int height = index[1] - tile.rim.lines()[line].start[1];
        const int column = index[0] - tile.box[0].begin;
        Wake& wake = batch.wakes[i] = {wakes[2 * column], wakes[2 * column + 1]};
        if (height == 0) {
            transport_.face(around_face(f, tile, line, 0), 1, wake.face);
            if (reach_ > 1) std::copy_n(tile.rim.at(f, line, -1), layout_.slab_size(), wake.behind);
        }
        const grid::Line& cells = tile.rim.lines()[line];
        wake.at_emitter = height + 1 == cells.count && emits_at(grid_, cells.faces[1]);
        for (int n = 0; n < reach_; ++n) wake.above[n] = tile.rim.at(f, line, height + 1 + n);
    }
}

Neighbourhood PlanePass::around_face(velocity::ConstDistribution f, const Tile& tile, int line,
                                     int side) const {
    const grid::Line& cells = tile.rim.lines()[line];
    Neighbourhood near;
    for (int offset = -reach_; offset < reach_; ++offset)
        near[offset] = tile.rim.at(f, line, side * cells.count + offset);
    near.at_emitter = emits_at(grid_, cells.faces[side]);
    return near;
}

// A tile's line gives the faces that it shares with the block's line.
std::vector<Moments> PlanePass::end_fluxes(velocity::ConstDistribution f, double time) {
    const std::vector<grid::Line>& whole = grid_.lines();
    std::vector<Moments> fluxes(2 * whole.size());
    for_tiles(f, time,
              [&](const Tile& tile, const velocity::Distribution& wakes, Workspace& /*workspace*/) {
                  for (int n = 0; n < 2 * std::ssize(tile.rim.lines()); ++n) {
                      const int side = n % 2;
                      const grid::Line& line = tile.rim.lines()[n / 2];
                      const int number = grid_.line_through(line.first, line.axis);
                      if (line.outermost(side) != whole[number].outermost(side)) continue;
                      transport_.face(around_face(f, tile, n / 2, side), line.axis, wakes[0]);
                      fluxes[2 * number + side] = flux_of(layout_, wakes[0], line.axis);
                  }
              });
    return fluxes;
}

}  // namespace parakin::kinetic
