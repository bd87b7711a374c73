// Graded cells, whose widths follow a spacing h(x): every cell holds the same part of ∫ dx/h. So
// twice the cells split each cell in two, and a smooth h gives a scheme its full order.
#pragma once

#include <functional>
#include <vector>

#include "parakin/core/axis.hpp"

namespace parakin {

using Spacing = std::function<double(double)>;

/// The faces of the cells of `extent`, from its lower end to its upper one. Throws InputError where
/// the spacing is not positive. Messages call the coordinate `name`.
std::vector<double> graded_faces(const Axis& extent, const Spacing& spacing, char name);

/// Throws InputError where the spacing more than doubles from one cell to the next. On a periodic
/// axis the last cell lies next to the first.
void require_gentle(const std::vector<double>& faces, const Spacing& spacing, bool periodic,
                    char name);

}  // namespace parakin
