// A place or a vector in the plane.
#pragma once

#include <cmath>

namespace parakin::grid {

struct Point {
    double x = 0;
    double y = 0;

    /// The point with these coordinates along an axis and across it.
    static Point on(int axis, double along, double across) {
        return axis == 0 ? Point{along, across} : Point{across, along};
    }

    double operator[](int axis) const { return axis == 0 ? x : y; }
    double& operator[](int axis) { return axis == 0 ? x : y; }
    [[nodiscard]] double length() const { return std::hypot(x, y); }

    bool operator==(const Point&) const = default;
    friend Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
    friend Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
    friend Point operator*(double factor, Point a) { return {factor * a.x, factor * a.y}; }
    friend double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
    /// Positive if b points to the left of a.
    friend double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }
};

struct Segment {
    Point from;
    Point to;

    /// The y of the segment's line at an x. The segment must not be vertical.
    [[nodiscard]] double y_at(double x) const {
        return std::lerp(from.y, to.y, (x - from.x) / (to.x - from.x));
    }
};

struct Interval {
    double lower = 0;
    double upper = 0;

    [[nodiscard]] double length() const { return upper - lower; }
    [[nodiscard]] double middle() const { return 0.5 * (lower + upper); }
};

}  // namespace parakin::grid
