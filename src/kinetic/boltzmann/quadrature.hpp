// Quadrature rules for the collision integral.
#pragma once

#include <vector>

#include "parakin/core/moments.hpp"

namespace parakin::kinetic {

struct LineNode {
    double place;
    double weight;
};

/// Gauss-Legendre on [0, 1].
std::vector<LineNode> gauss_legendre(int count);

struct Direction {
    Vector3 unit;
    double weight;
};

/// A rule for the mean over the sphere of an even function, with one of each pair of opposite
/// points. 6 points are the icosahedron's and exact to degree 5; 16 add the dodecahedron's, for
/// degree 9; and a square n² is a product rule of degree 2n − 1.
std::vector<Direction> half_sphere(int count);

/// The directions with no negative component, out of a rule of `count` on the half sphere. `count`
/// is a multiple of 8. Each direction stands for its three mirror images too, and the weights add
/// up to 1. The rule is a product of Gauss's nodes in x and of about twice as many midpoints round
/// the x axis, and is unchanged when y and z are swapped.
std::vector<Direction> first_octant(int count);

}  // namespace parakin::kinetic
