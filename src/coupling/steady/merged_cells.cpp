#include "coupling/steady/merged_cells.hpp"

#include <algorithm>

#include "core/tune.hpp"

namespace parakin::coupling {
namespace {

// The index of the first cell of each merged one along an axis, and then the number of cells.
std::vector<int> first_cells(const grid::Grid& grid, int a, std::span<const double> opacity) {
    const double most_paths = TUNE(PATHS, 1), fewest_cells = TUNE(FEWEST, 16);
    const grid::SpaceAxis& axis = grid.axis(a);
    std::vector<int> firsts;
    double paths = 0, width = 0;
    for (int i = 0; i < axis.cells(); ++i) {
        bool is_new = i == 0 || grid.dimensions() == 1;  // a line's factors cost next to nothing
        double densest = 0;
        for (int j = 0; j < grid.axis(1 - a).cells(); ++j) {
            const auto cell = [&](int n) {
                return grid.number(a == 0 ? grid::Index{n, j} : grid::Index{j, n});
            };
            densest = std::max(densest, opacity[cell(i)]);
            is_new = is_new || grid.solid(cell(i)) != grid.solid(cell(i - 1));
        }
        paths += densest * axis.width(i);
        width += axis.width(i);
        if (!is_new && paths <= most_paths && width * fewest_cells <= 1.01 * axis.length())
            continue;
        firsts.push_back(i);
        paths = densest * axis.width(i);
        width = axis.width(i);
    }
    firsts.push_back(axis.cells());
    return firsts;
}

}  // namespace

MergedCells merge_cells(const grid::Grid& whole, std::span<const double> opacity) {
    std::array<std::vector<int>, 2> firsts{std::vector{0, 1}, std::vector{0, 1}};
    for (int a = 0; a < whole.dimensions(); ++a) firsts[a] = first_cells(whole, a, opacity);
    MergedCells merged{whole.merged(firsts), {}};
    for (int cell = 0; cell < whole.cells(); ++cell) {
        grid::Index index = whole.index(cell);
        for (int a = 0; a < 2; ++a)
            index[a] = static_cast<int>(std::ranges::upper_bound(firsts[a], index[a]) -
                                        firsts[a].begin()) -
                       1;
        merged.cell_of.push_back(merged.grid.number(index));
    }
    return merged;
}

}  // namespace parakin::coupling
