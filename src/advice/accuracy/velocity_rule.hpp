// The Maxwellian of a gas at rest, as a quadrature in c: vx in thermal speeds.
#pragma once

#include <array>
#include <vector>

#include "parakin/core/axis.hpp"

namespace parakin::advice {

struct VelocityRule {
    struct Node {
        double speed;  ///< c
        double weight;
    };
    std::vector<Node> nodes;  ///< in rising order
    double transverse = 1;    ///< the variance of (cy² + cz²)/2

    /// For axes in thermal speeds about the gas's velocity. Nodes that are much closer to each
    /// other than to 0 are merged.
    static VelocityRule on_grid(const std::array<Axis, 3>& axes);
    /// Gauss's rule on each half range, crowded towards 0.
    static VelocityRule exact();
};

}  // namespace parakin::advice
