// Gas at the limits of what a scheme can follow: very thin, or beside a steep jump.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "parakin/core/moments.hpp"

namespace parakin {

inline double largest_density(std::span<const Moments> cells) {
    double densest = 0;
    for (const Moments& cell : cells) densest = std::max(densest, cell.mass);
    return densest;
}

/// Whether a cell has so little gas that it may hold nothing but the tails of other cells' f.
inline bool is_thin(double density, double densest) { return std::abs(density) < 1e-3 * densest; }

inline bool is_finite(const Primitive& state) {
    return std::isfinite(state.density + state.temperature + dot(state.velocity, state.velocity));
}

inline bool is_gas_or_vacuum(const Primitive& state) {
    return is_physical(state) || is_vacuum(state.density);
}

/// Whether a gas is so fast that slightly negative tails of f may outweigh its heat.
inline bool is_hypersonic(const Primitive& state) {
    return state.density > 0 && -state.temperature < 1e-2 * state.velocity[0] * state.velocity[0];
}

/// Whether a run may go on past a cell. Some operators leave slightly negative tails in f. So a run
/// tolerates a cell that holds little else, and a cell whose mass and energy are positive though
/// its temperature is not. The result warns of both, unless the cell is thin.
inline bool is_tolerable(const Moments& cell, double densest) {
    const Primitive state = primitive(cell);
    if (is_gas_or_vacuum(state)) return true;
    return is_finite(state) &&
           (is_thin(0.1 * state.density, densest) || (cell.mass > 0 && cell.energy > 0));
}

/// Whether two neighbours differ so much that an extrapolation from them may not stay positive:
/// tenfold in density or temperature, or twofold in a thin gas; or in velocity by three thermal
/// speeds along x, or one across.
inline bool is_steep(const Primitive& a, const Primitive& b, double densest) {
    if (is_vacuum(a.density) && is_vacuum(b.density)) return false;
    const double most = is_thin(std::min(a.density, b.density), densest) ? 2 : 10;
    const auto near = [&](double p, double q) { return p < most * q && q < most * p; };
    const Vector3 slip{(a.velocity[0] - b.velocity[0]) / 3, a.velocity[1] - b.velocity[1],
                       a.velocity[2] - b.velocity[2]};
    return !(near(a.density, b.density) && near(a.temperature, b.temperature) &&
             dot(slip, slip) < std::min(a.temperature, b.temperature));
}

}  // namespace parakin
