#include "kinetic/steppers/tiling.hpp"

#include <cmath>

namespace parakin::kinetic {
namespace {

int cells_in(const grid::Box& box) { return box[0].size() * box[1].size(); }

// Cuts a box into `parts` along each axis, and adds the parts that hold any cells to `tiles`.
void cut(const grid::Box& box, grid::Index parts, std::vector<grid::Box>& tiles) {
    const auto part = [&](int a, int n) {
        const Range own = share(box[a].size(), parts[a], n);
        return Range{box[a].begin + own.begin, box[a].begin + own.end};
    };
    for (int j = 0; j < parts[1]; ++j) {
        for (int i = 0; i < parts[0]; ++i) {
            const grid::Box tile{part(0, i), part(1, j)};
            if (cells_in(tile) > 0) tiles.push_back(tile);
        }
    }
}

// The numbers of columns and rows that leave the largest tile the least work. A line's two borders
// cost about as much as a cell.
grid::Index best_parts(const grid::Box& box, int threads) {
    const auto work = [&](int columns) {
        const int width = share(box[0].size(), columns, 0).size();
        const int height = share(box[1].size(), threads / columns, 0).size();
        return (width + 1.0) * (height + 1.0);
    };
    int columns = 1;
    for (int count = 2; count <= threads; ++count) {
        if (work(count) < work(columns)) columns = count;
    }
    return {columns, threads / columns};
}

}  // namespace

Tiling::Tiling(grid::Index cells, const std::array<std::array<bool, 2>, 2>& shared, int reach,
               int threads) {
    const grid::Box block{Range{0, cells[0]}, Range{0, cells[1]}};
    grid::Box core = block;
    for (int a = 1; a >= 0; --a) {
        for (int side = 0; side < 2; ++side) {
            if (!shared[a][side]) continue;
            grid::Box band = core;
            band[a] = side == 0 ? Range{0, reach} : Range{cells[a] - reach, cells[a]};
            (side == 0 ? core[a].begin : core[a].end) = side == 0 ? reach : cells[a] - reach;
            cut(band, a == 0 ? grid::Index{1, threads} : grid::Index{threads, 1}, outer);
        }
    }
    if (core[0].size() <= 0 || 2 * cells_in(core) < cells_in(block) ||
        cells_in(core) < 2 * reach * threads) {
        core = block;
        outer.clear();
    }
    cut(core, best_parts(core, threads), inner);
}

}  // namespace parakin::kinetic
