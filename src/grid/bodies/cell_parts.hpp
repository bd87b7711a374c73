// The gas of one cell that outlines pass through, in connected *parts*. A thin wall leaves two.
//
// Upright cuts at all corners and crossings divide the cell into trapezoids. Each lies wholly in
// the gas or in a body, whatever the bodies do to each other. Trapezoids of gas that touch form a
// part.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "grid/bodies/outline_index.hpp"

namespace parakin::grid {

/// A straight piece of a body's wall.
struct WallFragment {
    Point middle;
    Point area;  ///< the length times the normal into the gas
    int body;
};

struct Trapezoid {
    Interval x;
    std::array<Interval, 2> y;  ///< at its left and its right side

    [[nodiscard]] Interval y_at(double place) const;
    [[nodiscard]] double area() const { return x.length() * y_at(x.middle()).length(); }
    [[nodiscard]] bool holds(Point point) const;
};

struct Part {
    std::vector<Trapezoid> trapezoids;
    /// The stretches in which the part reaches the left, right, lower and upper side of its cell.
    std::array<std::vector<Interval>, 4> edges;
    std::vector<WallFragment> walls;  ///< within the cell

    [[nodiscard]] double area() const;
    [[nodiscard]] Point centroid() const;
    /// A point well inside, which the centroid need not be.
    [[nodiscard]] Point inner_point() const;
};

using Rectangle = std::array<Interval, 2>;

/// The one part of a cell that nothing cuts.
Part whole_part(const Rectangle& cell);
/// The parts of a cell with these edges in it.
std::vector<Part> cut_cell(const Rectangle& cell, std::span<const OutlineIndex::Edge> edges,
                           const OutlineIndex& index);

/// Calls shared(overlap, n) where an interval overlaps others[n] by more than `least`, and
/// rest(stretch) for all that remains of it. The others are in order, and do not overlap.
template <class Shared, class Rest>
void match_intervals(Interval own, std::span<const Interval> others, double least, Shared shared,
                     Rest rest) {
    for (std::size_t n = 0; n < others.size(); ++n) {
        const Interval overlap{std::max(own.lower, others[n].lower),
                               std::min(own.upper, others[n].upper)};
        if (overlap.length() <= least) continue;
        if (overlap.lower > own.lower) rest(Interval{own.lower, overlap.lower});
        shared(overlap, n);
        own.lower = overlap.upper;
    }
    if (own.length() > 0) rest(own);
}

}  // namespace parakin::grid
