#include "coupling/steady/merged_cells.hpp"

#include <algorithm>
#include <cmath>

namespace parakin::coupling {
namespace {

// The index of the first cell of each merged one along an axis, and then the number of cells.
std::vector<int> first_cells(const grid::Grid& grid, int a, std::span<const LocalGas> gases,
                             double most_paths) {
    // Along the longest axis at least so many cells remain. Only thin cells may merge near a wall.
    constexpr double fewest_cells = 16, thin_paths = 0.3, widths_from_wall = 1.9;
    // A curved wall crosses so many rows and columns that they must merge a little, at least in
    // pairs.
    constexpr double paths_at_cut = 1.5;
    const grid::SpaceAxis& axis = grid.axis(a);
    std::vector<double> densest(axis.cells());
    std::vector<double> walls;  // the places at which some line ends
    for (int cell = 0; cell < grid.cells(); ++cell) {
        double& own = densest[grid.index(cell)[a]];
        own = std::max(own, gases[cell].opacity());
    }
    for (const grid::Line& line : grid.lines()) {
        for (const grid::Face& face : line.faces) {
            if (face.axis == a && face.is_end()) walls.push_back(face.middle[a]);
        }
    }

    std::vector<double> cut_walls;
    for (const grid::CutFace& cut : grid.cut().faces()) {
        if (cut.face.is_end()) cut_walls.push_back(cut.face.middle[a]);
    }

    std::vector<int> firsts{0};
    double paths = 0;
    for (int i = 0; i < axis.cells(); ++i) {
        paths += densest[i] * axis.width(i);
        const double lower = axis.face(firsts.back()), upper = axis.face(i + 1),
                     width = upper - lower;
        const auto is_near = [&](double wall) {
            return std::max(lower - wall, wall - upper) <
                   (paths > thin_paths ? widths_from_wall : 0) * width;
        };
        if (i == firsts.back() ||
            (paths <= most_paths && width * fewest_cells <= 1.01 * grid.length() &&
             std::ranges::none_of(walls, is_near) &&
             (paths <= paths_at_cut || i == firsts.back() + 1 ||
              std::ranges::none_of(cut_walls, is_near))))
            continue;
        firsts.push_back(i);
        paths = densest[i] * axis.width(i);
    }
    firsts.push_back(axis.cells());
    return firsts;
}

}  // namespace

MergedCells merge_cells(const grid::Grid& whole, std::span<const LocalGas> gases,
                        FlowStrength strength) {
    // The factors of a line cost next to nothing, so it keeps its cells.
    const double most_paths =
        whole.dimensions() == 1 ? -1 : (strength == FlowStrength::mild ? 5 : 1);
    std::array<std::vector<int>, 2> firsts{std::vector{0, 1}, std::vector{0, 1}};
    for (int a = 0; a < whole.dimensions(); ++a)
        firsts[a] = first_cells(whole, a, gases, most_paths);
    MergedCells merged{whole.merged(firsts), {}};
    for (int cell = 0; cell < whole.cells(); ++cell) {
        const Variables own = whole.centre(cell, 0);
        const std::optional volume = whole.cut().volume_in(cell);
        const std::optional into = merged.grid.solved_cell_at(
            volume ? whole.cut().volumes()[*volume].inner_point : grid::Point{own.x, own.y});
        if (!into || !whole.is_solved(cell)) {
            merged.members.emplace_back();
            continue;
        }
        const Variables middle = merged.grid.centre(*into, 0);
        grid::Point offset{own.x - middle.x, own.y - middle.y};
        for (int a = 0; a < 2; ++a) {  // a volume may lie across a periodic seam
            if (whole.is_periodic(a)) offset[a] = std::remainder(offset[a], whole.axis(a).length());
        }
        merged.members.push_back({*into, whole.volume(cell) / merged.grid.volume(*into), offset});
    }
    return merged;
}

}  // namespace parakin::coupling
