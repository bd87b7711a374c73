#include "setup/geometry.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "grid/bodies/tracing.hpp"
#include "grid/lines.hpp"

namespace parakin::setup {
namespace {

using grid::Point;
using grid::Shape;
using Axes = std::span<const grid::SpaceAxis>;

double upper_end(const grid::SpaceAxis& axis) { return axis.face(axis.cells()); }

// The corners of a rectangle round the domain, clockwise from the lower left one. Corner n comes
// before the left, upper, right and lower side in turn.
std::vector<Point> frame_round(Axes axes, double margin) {
    const Point lower{axes[0].face(0) - margin, axes[1].face(0) - margin};
    const Point upper{upper_end(axes[0]) + margin, upper_end(axes[1]) + margin};
    return {lower, {lower.x, upper.y}, upper, {upper.x, lower.y}};
}

// The side, counted as in `frame_round`, on or beyond which a point lies.
std::optional<int> side_reached(Point point, Axes axes) {
    const std::vector<Point> frame = frame_round(axes, -grid::coincidence * axes[0].narrowest());
    if (point.x <= frame[0].x) return 0;
    if (point.y >= frame[2].y) return 1;
    if (point.x >= frame[2].x) return 2;
    return point.y <= frame[0].y ? std::optional(3) : std::nullopt;
}

// Closes a chain that runs from a side to a side. Between two sides, the body lies on its right.
bool close_along_sides(std::vector<Point>& chain, Axes axes) {
    const std::optional first = side_reached(chain.front(), axes),
                        last = side_reached(chain.back(), axes);
    if (!first || !last) return false;
    const std::vector<Point> frame = frame_round(axes, 0);
    for (int side = *last; side != *first; side = (side + 1) % 4)
        chain.push_back(frame[(side + 1) % 4]);
    return true;
}

// A wall without thickness gets one that no result shows, and then needs no rules of its own.
void add_thin_wall(std::span<const Point> corners, int body, Axes axes,
                   std::vector<Shape>& shapes) {
    const double half =
        100 * grid::coincidence *
        std::max(axes[0].length() / axes[0].cells(), axes[1].length() / axes[1].cells());
    for (std::size_t n = 1; n < corners.size(); ++n) {
        const Point from = corners[n - 1], to = corners[n];
        const Point along = half / (to - from).length() * (to - from), across{-along.y, along.x};
        shapes.emplace_back(Shape{body, {}})
            .add_polygon(std::array{from - along - across, to + along - across, to + along + across,
                                    from - along + across});
    }
}

// What reaches beyond a periodic side comes in through the opposite one.
void add_periodic_images(std::vector<Shape>& shapes, Axes axes) {
    for (int a = 0; a < 2; ++a) {
        for (std::size_t n = 0, count = shapes.size(); axes[a].is_periodic() && n < count; ++n) {
            for (const double way : {-axes[a].length(), axes[a].length()}) {
                Shape image = shapes[n];
                grid::Interval extent{HUGE_VAL, -HUGE_VAL};
                for (auto& [from, to] : image.segments) {
                    to[a] += way;
                    from[a] += way;
                    extent = {std::min(extent.lower, from[a]), std::max(extent.upper, from[a])};
                }
                if (extent.upper > axes[a].face(0) && extent.lower < upper_end(axes[a]))
                    shapes.push_back(std::move(image));
            }
        }
    }
}

std::vector<Shape> shapes_of(const SolidSettings& solid, int body, Axes axes) {
    std::vector<Shape> shapes{{body, {}}};
    for (const auto& [kind, points] : outlines_of(solid)) {
        std::vector<Point> corners;
        for (const auto [x, y] : points) corners.push_back({x, y});
        if (kind == Outline::Kind::polygon ||
            (kind == Outline::Kind::chain && close_along_sides(corners, axes))) {
            shapes[0].add_polygon(corners);
        } else {
            add_thin_wall(corners, body, axes, shapes);
        }
    }
    if (solid.invert) {
        double margin = axes[0].length();
        for (const auto& [from, to] : shapes[0].segments)
            margin = std::max(margin, 2 * from.length());
        shapes[0].add_polygon(frame_round(axes, margin + frame_round(axes, 0)[0].length()));
    } else {
        add_periodic_images(shapes, axes);
    }
    return shapes;
}

// The stretches of a side, each with the number of the first part that holds on it, or with the
// number of the parts if none does.
std::vector<grid::SideStretch> parts_along(const SpaceSettings& space, int side, Axes axes) {
    const int a = side / 2;
    const grid::SpaceAxis& along = axes[1 - a];
    const double across = side % 2 == 0 ? axes[a].face(0) : upper_end(axes[a]);
    std::vector<Formula> wheres;
    for (const BoundarySettings& part : space.earlier_parts[side])
        wheres.push_back(part.where.value_or(1));
    wheres.push_back(space.side(side).where.value_or(1));

    std::vector<double> edges{upper_end(along)};
    for (const Formula& where : wheres)
        std::ranges::copy(grid::section(where, along, 1 - a, across), std::back_inserter(edges));
    std::ranges::sort(edges);
    std::vector<grid::SideStretch> stretches;
    double from = along.face(0);
    for (const double edge : edges) {
        if (edge - from <= grid::coincidence * along.narrowest()) continue;
        const Point middle = Point::on(a, across, 0.5 * (std::exchange(from, edge) + edge));
        const auto holds = [&](const Formula& where) {
            return where({.x = middle.x, .y = middle.y}) != 0;
        };
        const auto part = static_cast<int>(std::ranges::find_if(wheres, holds) - wheres.begin());
        if (stretches.empty() || stretches.back().end != part) stretches.push_back({edge, part});
        stretches.back().until = edge;
    }
    return stretches;
}

}  // namespace

std::vector<Outline> outlines_of(const SolidSettings& solid) {
    std::vector<Outline> outlines = solid.file_outlines;
    if (!solid.points.empty()) outlines = {{Outline::Kind::polygon, solid.points}};
    for (auto& [kind, points] : outlines) {
        points.erase(std::unique(points.begin(), points.end()), points.end());
        if (kind != Outline::Kind::polygon) continue;
        if (solid.closed && points.size() > 2 && points.front() == points.back()) points.pop_back();
        if (!solid.closed || points.size() < 3) kind = Outline::Kind::thin_wall;
    }
    return outlines;
}

grid::Geometry geometry_of(const SpaceSettings& space, Axes axes) {
    grid::Geometry geometry;
    if (!space.y) return geometry;
    geometry.bodies = static_cast<int>(space.solids.size());
    std::vector<const Formula*> formulas;
    for (const SolidSettings& solid : space.solids) {
        if (!solid.has_outlines()) formulas.push_back(&solid.where);
    }
    std::vector traced = grid::trace(formulas, axes);
    auto next = traced.begin();
    for (int body = 1; body <= geometry.bodies; ++body) {
        const SolidSettings& solid = space.solids[body - 1];
        if (solid.has_outlines()) {
            std::ranges::move(shapes_of(solid, body, axes), std::back_inserter(geometry.shapes));
        } else {
            geometry.shapes.push_back({body, std::move(*next++)});
        }
    }

    int first_part = grid::first_body + geometry.bodies;
    for (int side = 0; side < 4; ++side) {
        const auto earlier = static_cast<int>(space.earlier_parts[side].size());
        if (earlier == 0) continue;
        geometry.sides[side] = parts_along(space, side, axes);
        for (auto& [until, end] : geometry.sides[side])
            end = end < earlier ? first_part + end : side;
        geometry.sides[side].back().until = HUGE_VAL;
        first_part += earlier;
    }
    return geometry;
}

std::optional<Point> uncovered_place(const SpaceSettings& space, int side, Axes axes) {
    const int a = side / 2;
    double from = axes[1 - a].face(0);
    for (const auto& [until, part] : parts_along(space, side, axes)) {
        if (part > std::ssize(space.earlier_parts[side]))
            return Point::on(a, side % 2 == 0 ? axes[a].face(0) : upper_end(axes[a]),
                             0.5 * (from + until));
        from = until;
    }
    return std::nullopt;
}

}  // namespace parakin::setup
