// Graded cells, whose widths follow a spacing h(x): every cell holds the same part of ∫ dx/h. So
// twice the cells split each cell in two, and a smooth h gives a scheme its full order.
#pragma once

#include <functional>
#include <vector>

#include "parakin/core/axis.hpp"

namespace parakin {

/// The faces of the cells of `extent`, from its lower end to its upper one. Throws InputError where
/// the spacing is not positive, or where it more than doubles from one cell to the next. On a
/// periodic axis the last cell lies next to the first. Messages call the coordinate `name`.
std::vector<double> graded_faces(const Axis& extent, const std::function<double(double)>& spacing,
                                 bool periodic, char name);

}  // namespace parakin
