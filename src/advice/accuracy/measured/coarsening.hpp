// Takes values from cells to coarser ones over the same domain, so that two runs can be compared.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "parakin/core/settings.hpp"

namespace parakin::advice {

using Values = std::vector<double>;

/// The faces of the cells along x and y. Cells are numbered along x first, and in 1D there is one
/// cell along y.
using Faces = std::array<Values, 2>;

Faces faces_of(const SpaceSettings& space);

/// The part of a fine cell that lies in a coarse one, along one axis.
struct Overlap {
    int cell;  ///< the fine one
    double middle;
    double length;
};

/// For each coarse cell along an axis, its parts in the fine cells.
std::vector<std::vector<Overlap>> overlaps(const Values& fine, const Values& coarse);

/// Where a coarse face cuts a fine cell, the values in that cell are taken to slope as those of its
/// neighbours do. So a linear profile keeps its means on any cells.
class Coarsening {
public:
    Coarsening(const Faces& fine, const Faces& coarse);

    /// The mean of the values in each coarse cell, in which a value counts by its weight and by the
    /// size of its cell. A value of weight 0 is not read, and a cell without weight gets NaN.
    [[nodiscard]] Values mean(std::span<const double> values,
                              std::span<const double> weights) const;
    /// The plain mean in each coarse cell.
    [[nodiscard]] Values mean(std::span<const double> values) const;
    /// The plain mean of values that lie along one axis, such as those of a side.
    [[nodiscard]] Values mean_along(int axis, std::span<const double> values) const;

private:
    struct Term {
        int cell;
        double factor;
    };
    using Stencil = std::vector<Term>;

    std::array<std::vector<Stencil>, 2> stencils_;  ///< of each coarse cell along each axis
    std::size_t fine_width_;                        ///< the fine cells along x
};

}  // namespace parakin::advice
