// The cells in space of an earlier result.
#pragma once

#include <array>
#include <functional>
#include <vector>

#include "grid/lines.hpp"

namespace parakin::setup {

/// Cells are numbered along x first. In 1D there is one cell along y.
struct SavedCells {
    std::array<std::vector<double>, 2> faces{{{}, {-0.5, 0.5}}};
    std::vector<bool> solid;  ///< for each cell
    double largest_density = 0;
    bool are_the_runs = false;  ///< whether the run that starts from them has the same cells

    [[nodiscard]] int cells(int a) const { return static_cast<int>(faces[a].size()) - 1; }
    [[nodiscard]] double centre(int a, int i) const { return (faces[a][i] + faces[a][i + 1]) / 2; }
    [[nodiscard]] int number(grid::Index index) const { return index[1] * cells(0) + index[0]; }
    /// False in a body, and beyond the domain.
    [[nodiscard]] bool holds_gas(grid::Index index) const {
        return index[0] >= 0 && index[0] < cells(0) && index[1] >= 0 && index[1] < cells(1) &&
               !solid[number(index)];
    }
    /// The cell nearest to a place in the cell `start`, among the others that suit. One must suit.
    [[nodiscard]] grid::Index nearest(grid::Index start, std::array<double, 2> place,
                                      const std::function<bool(grid::Index)>& suits) const;
};

}  // namespace parakin::setup
