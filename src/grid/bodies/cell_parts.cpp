#include "grid/bodies/cell_parts.hpp"

#include <algorithm>
#include <functional>
#include <iterator>
#include <map>
#include <numeric>

#include "core/threads.hpp"

namespace parakin::grid {
namespace {

using Edge = OutlineIndex::Edge;

// The x at which two edges cross, or NaN.
double crossing_of(const Segment& a, const Segment& b) {
    const double left = std::max(a.from.x, b.from.x), right = std::min(a.to.x, b.to.x);
    if (left >= right) return std::nan("");
    const double before = a.y_at(left) - b.y_at(left), after = a.y_at(right) - b.y_at(right);
    return before * after < 0 ? std::lerp(left, right, before / (before - after)) : std::nan("");
}

// The places of the upright cuts, from the cell's left side to its right.
std::vector<double> cuts_of(const Rectangle& cell, std::span<const Edge> edges) {
    const auto [x, y] = cell;
    const double margin = coincidence * x.length();
    std::vector<double> places;
    const auto add = [&](double place) {
        if (x.lower + margin < place && place < x.upper - margin) places.push_back(place);
    };
    for (std::size_t n = 0; n < edges.size(); ++n) {
        add(edges[n].from.x);
        add(edges[n].to.x);
        for (const double side : {y.lower, y.upper})
            add(crossing_of(edges[n], {{x.lower, side}, {x.upper, side}}));
        for (std::size_t other = 0; other < n; ++other) add(crossing_of(edges[n], edges[other]));
    }
    std::ranges::sort(places);
    std::vector<double> cuts{x.lower};
    for (const double place : places) {
        if (place > cuts.back() + margin) cuts.push_back(place);
    }
    cuts.push_back(x.upper);
    return cuts;
}

// Takes a cell from left to right, one slice between two cuts at a time. Each trapezoid of gas
// starts as a part of its own.
class Slicer {
public:
    Slicer(const Rectangle& cell, std::span<const Edge> edges, const OutlineIndex& index)
        : cell_(cell), edges_(edges), index_(index) {}

    std::vector<Part> take() && {
        const std::vector<double> cuts = cuts_of(cell_, edges_);
        Range before;
        for (std::size_t n = 1; n < cuts.size(); ++n) {
            const Range slice = add_slice({cuts[n - 1], cuts[n]});
            if (n > 1) {
                meet(before, slice, 1);
                meet(slice, before, 0);
            }
            before = slice;
        }
        return joined();
    }

private:
    // The floor or the ceiling of a trapezoid: an edge, or without one a side of the cell.
    struct Level {
        std::array<double, 2> y;
        const Edge* edge;

        [[nodiscard]] double middle() const { return 0.5 * (y[0] + y[1]); }
    };

    [[nodiscard]] std::vector<Level> levels_in(Interval x) const {
        const auto [bottom, top] = cell_[1];
        std::vector<Level> levels{{{bottom, bottom}, nullptr}};
        for (const Edge& edge : edges_) {
            if (!(edge.from.x <= x.middle() && x.middle() < edge.to.x)) continue;
            if (const double y = edge.y_at(x.middle()); y <= bottom || y >= top) continue;
            const auto y_at = [&](double place) {
                return std::clamp(edge.y_at(std::clamp(place, edge.from.x, edge.to.x)),
                                  cell_[1].lower, cell_[1].upper);
            };
            levels.push_back({{y_at(x.lower), y_at(x.upper)}, &edge});
        }
        std::ranges::stable_sort(levels, {}, &Level::middle);
        levels.push_back({{top, top}, nullptr});
        return levels;
    }

    // Returns the numbers of the slice's trapezoids of gas.
    Range add_slice(Interval x) {
        const int first = static_cast<int>(parts_.size());
        const std::vector<Level> levels = levels_in(x);
        for (std::size_t n = 1; n < levels.size(); ++n) {
            const Level &floor = levels[n - 1], &ceiling = levels[n];
            const Interval height{floor.middle(), ceiling.middle()};
            if (height.length() <= coincidence * cell_[1].length() ||
                index_.body_at({x.middle(), height.middle()}) != 0)
                continue;
            joined_to_.push_back(static_cast<int>(parts_.size()));
            Part& part = parts_.emplace_back();
            const Trapezoid gas{x, {{{floor.y[0], ceiling.y[0]}, {floor.y[1], ceiling.y[1]}}}};
            part.trapezoids.push_back(gas);
            if (x.lower == cell_[0].lower) part.edges[0].push_back(gas.y[0]);
            if (x.upper == cell_[0].upper) part.edges[1].push_back(gas.y[1]);
            add_level(part, x, floor, 0);
            add_level(part, x, ceiling, 1);
        }
        return {first, static_cast<int>(parts_.size())};
    }

    void add_level(Part& part, Interval x, const Level& level, int side) const {
        if (level.edge == nullptr) return part.edges[2 + side].push_back(x);
        const Point area = (1 - 2 * side) * Point{level.y[0] - level.y[1], x.length()};
        add_wall(part, {x.middle(), level.middle()}, area, level.edge->body);
    }

    // Where the edges of several bodies coincide, the first body counts.
    void add_wall(Part& part, Point middle, Point area, int likely_body) const {
        const double depth = 10 * coincidence * std::min(cell_[0].length(), cell_[1].length());
        const int body = index_.body_at(middle - depth / area.length() * area);
        part.walls.push_back({middle, area, body != 0 ? body : likely_body});
    }

    // Joins the trapezoids of a slice to those on one side of it. Where there are none, a wall is.
    void meet(Range own, Range others, int side) {
        std::vector<Interval> beyond;
        for (int n = others.begin; n < others.end; ++n)
            beyond.push_back(parts_[n].trapezoids[0].y[1 - side]);
        for (int n = own.begin; n < own.end; ++n) {
            const Trapezoid gas = parts_[n].trapezoids[0];
            match_intervals(
                gas.y[side], beyond, coincidence * cell_[1].length(),
                [&](Interval /*overlap*/, std::size_t other) {
                    joined_to_[root(n)] = root(others.begin + static_cast<int>(other));
                },
                [&](Interval wall) {
                    add_wall(parts_[n], {side == 0 ? gas.x.lower : gas.x.upper, wall.middle()},
                             {(1 - 2 * side) * wall.length(), 0}, edges_.front().body);
                });
        }
    }

    int root(int n) {
        while (joined_to_[n] != n) n = joined_to_[n] = joined_to_[joined_to_[n]];
        return n;
    }

    std::vector<Part> joined() {
        std::vector<Part> all;
        std::map<int, std::size_t> places;
        for (int n = 0; n < std::ssize(parts_); ++n) {
            const auto [place, is_new] = places.try_emplace(root(n), all.size());
            Part& part = is_new ? all.emplace_back() : all[place->second];
            part.trapezoids.push_back(parts_[n].trapezoids[0]);
            std::ranges::copy(parts_[n].walls, std::back_inserter(part.walls));
            for (int side = 0; side < 4; ++side) {
                for (const Interval edge : parts_[n].edges[side]) extend(part.edges[side], edge);
            }
        }
        return all;
    }

    static void extend(std::vector<Interval>& edges, Interval edge) {
        if (edge.length() <= 0) return;
        if (edges.empty() || edges.back().upper != edge.lower) edges.push_back(edge);
        edges.back().upper = edge.upper;
    }

    Rectangle cell_;
    std::span<const Edge> edges_;
    const OutlineIndex& index_;
    std::vector<Part> parts_;
    std::vector<int> joined_to_;  // for each trapezoid, another of its part; at last itself
};

}  // namespace

Interval Trapezoid::y_at(double place) const {
    const double part = (place - x.lower) / x.length();
    return {std::lerp(y[0].lower, y[1].lower, part), std::lerp(y[0].upper, y[1].upper, part)};
}

bool Trapezoid::holds(Point point) const {
    const auto [lower, upper] = y_at(point.x);
    return x.lower <= point.x && point.x <= x.upper && lower <= point.y && point.y <= upper;
}

double Part::area() const {
    return std::transform_reduce(trapezoids.begin(), trapezoids.end(), 0.0, std::plus(),
                                 std::mem_fn(&Trapezoid::area));
}

// Simpson's rule is exact for a trapezoid.
Point Part::centroid() const {
    const Point origin = inner_point();
    Point moment;
    for (const Trapezoid& gas : trapezoids) {
        const auto strip = [&](double x) {
            return gas.y_at(x).length() * (Point{x, gas.y_at(x).middle()} - origin);
        };
        moment = moment + gas.x.length() / 6 *
                              (strip(gas.x.lower) + 4 * strip(gas.x.middle()) + strip(gas.x.upper));
    }
    return origin + 1 / area() * moment;
}

Point Part::inner_point() const {
    const Trapezoid& largest = *std::ranges::max_element(trapezoids, {}, &Trapezoid::area);
    return {largest.x.middle(), largest.y_at(largest.x.middle()).middle()};
}

Part whole_part(const Rectangle& cell) {
    const auto [x, y] = cell;
    return {{{x, {y, y}}}, {{{y}, {y}, {x}, {x}}}, {}};
}

std::vector<Part> cut_cell(const Rectangle& cell, std::span<const Edge> edges,
                           const OutlineIndex& index) {
    return Slicer(cell, edges, index).take();
}

}  // namespace parakin::grid
