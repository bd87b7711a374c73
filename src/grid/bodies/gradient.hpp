// The gradient of least squares in a volume of the cut cells.
//
// The *lever* of a face is the sum of the neighbours' weights in the value on it. A long one makes
// the scheme unstable. So a volume with a long lever takes a second layer of neighbours, which
// keeps the gradient exact for a linear field. If that does not do, as in a crevice, the gradient
// is cut short. The bounds on the levers are from runs on thousands of random shapes.
#pragma once

#include <span>
#include <vector>

#include "grid/bodies/cut_cells.hpp"

namespace parakin::grid {

struct Neighbour {
    int cell;
    Point way;  ///< from the volume's centroid
};

/// The first layer of neighbours lies beyond the faces. `cell` is that of the host.
std::vector<GradientTerm> fit_gradient(std::span<const CutFace> faces,
                                       std::span<const Neighbour> second_layer,
                                       const Rectangle& cell);

}  // namespace parakin::grid
