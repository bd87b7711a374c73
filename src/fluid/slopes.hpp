// The slopes of the Euler solver at order 2.
#pragma once

#include <algorithm>

#include "grid/space_axis.hpp"
#include "parakin/core/moments.hpp"

namespace parakin::fluid {

/// Half the width of a cell, over the distance between its neighbours.
inline double slope_weight(const grid::SpaceAxis& axis, int i) {
    return 0.5 * axis.width(i) / (axis.gap(i) + axis.gap(i + 1));
}

/// The state at the face towards `ahead`, with the monotonised central limiter. On cells of any
/// widths it lies between `here` and `ahead`, so its density and temperature are positive.
inline Primitive face_state(const Primitive& behind, const Primitive& here, const Primitive& ahead,
                            double weight) {
    const auto face = [weight](double back, double value, double front) {
        const double a = value - back;
        const double b = front - value;
        return value + std::clamp(weight * (a + b), std::min(std::max(a, b), 0.0),
                                  std::max(std::min(a, b), 0.0));
    };
    Primitive state{face(behind.density, here.density, ahead.density),
                    {},
                    face(behind.temperature, here.temperature, ahead.temperature)};
    for (int a = 0; a < 3; ++a)
        state.velocity[a] = face(behind.velocity[a], here.velocity[a], ahead.velocity[a]);
    return state;
}

}  // namespace parakin::fluid
