// The Hermite polynomials that are orthonormal under the standard normal distribution, and Gauss's
// rule for that distribution.
#pragma once

#include <vector>

namespace parakin::velocity {

double hermite_polynomial(int degree, double x);

struct GaussNode {
    double place;
    double weight;
};

/// In rising order. The weights add up to 1. If `folded`, each node below 0 stands for its mirror
/// image too, and `count` is even.
std::vector<GaussNode> gauss_hermite(int count, bool folded);

}  // namespace parakin::velocity
