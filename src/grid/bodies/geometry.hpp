// The outlines of the bodies and the parts of the sides, apart from any cells.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <vector>

#include "grid/point.hpp"

namespace parakin::grid {

/// Places that are closer than this part of a cell's width are one.
inline constexpr double coincidence = 1e-9;

/// Closed outlines. A point lies in the shape if a ray from it crosses them an odd number of times,
/// so their orientation does not matter.
struct Shape {
    int body = 0;  ///< counted from 1
    std::vector<Segment> segments;

    /// Adds the polygon through some corners.
    void add_polygon(std::span<const Point> corners) {
        for (std::size_t n = 0; n < corners.size(); ++n)
            segments.push_back({corners[n], corners[(n + 1) % corners.size()]});
    }
};

/// The end that a side has, from the stretch before up to a place along the side.
struct SideStretch {
    double until = HUGE_VAL;
    int end = 0;
};

struct Geometry {
    int bodies = 0;
    /// In the order of their bodies. Shapes may overlap, and the first one counts.
    std::vector<Shape> shapes;
    /// The last stretch of each side has no end point.
    std::array<std::vector<SideStretch>, 4> sides{
        {{{.end = 0}}, {{.end = 1}}, {{.end = 2}}, {{.end = 3}}}};

    /// Whether there is no body, and no side in parts.
    [[nodiscard]] bool is_plain() const {
        return shapes.empty() &&
               std::ranges::all_of(sides, [](const auto& side) { return side.size() == 1; });
    }
    [[nodiscard]] int end_at(int side, double place) const {
        auto stretch = sides[side].begin();
        while (stretch->until <= place) ++stretch;
        return stretch->end;
    }
};

}  // namespace parakin::grid
