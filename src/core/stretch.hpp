// The cells of a velocity axis that may be stretched: the nodes lie as |s|^stretch about the
// middle, for uniform s in [−1, 1]. A sum over the nodes is the midpoint rule in s.
#pragma once

#include <algorithm>
#include <cmath>

#include "parakin/core/axis.hpp"

namespace parakin {

/// J: the weight of a node, divided by the mean width. J follows dv/ds. Next to s = 0, J also
/// makes up for the kink of |s|^(stretch − 1) by the Euler-Maclaurin formula (Navot).
inline double relative_width(const Axis& axis, int node) {
    if (axis.is_uniform()) return 1;
    const double q = axis.stretch - 1;
    const double unit = axis.stretch * std::pow(2.0 / axis.cells, q);
    const double distance = std::abs(node + 0.5 - 0.5 * axis.cells);  // in steps of s
    if (distance >= 1) return unit * std::pow(distance, q);
    // The weight that the nodes less than b steps from s = 0 must add up to, on one side.
    const auto inner = [q](double b) {
        return std::pow(b, q) *
               (b / (q + 1) - 0.5 + q / (12 * b) - q * (q - 1) * (q - 2) / (720 * b * b * b));
    };
    if (distance > 0) return unit * inner(1.5);
    // A node at s = 0 keeps at least half of its cell.
    return unit * std::max(2 * (inner(2) - 1), 0.5 * std::pow(0.5, q) / axis.stretch);
}

inline double least_relative_width(const Axis& axis) {
    return relative_width(axis, axis.cells / 2);
}

/// The index of the centre at or below v, within the axis.
inline int node_below(const Axis& axis, double v) {
    double offset = (v - axis.middle()) / axis.width();
    if (!axis.is_uniform()) {
        const double half = 0.5 * axis.cells;
        offset = std::copysign(half * std::pow(std::abs(offset) / half, 1 / axis.stretch), offset);
    }
    return static_cast<int>(
        std::clamp(std::floor(offset + 0.5 * (axis.cells - 1)), 0.0, axis.cells - 1.0));
}

/// The width of uniform cells that would sample a gas as well as the axis does: the local width in
/// the flank of the gas that lies further from the middle.
inline double width_for_gas(const Axis& axis, double u, double temperature) {
    constexpr double flank = 2.5;
    if (axis.is_uniform()) return axis.width();
    const double distance = std::abs(u - axis.middle()) + flank * std::sqrt(temperature);
    const double part = std::min(1.0, 2 * distance / (axis.upper - axis.lower));
    return axis.width() * axis.stretch * std::pow(part, 1 - 1 / axis.stretch);
}

}  // namespace parakin
