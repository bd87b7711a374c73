// Finds the outline of the region in which a formula is true.
//
// A *section* is the list of places at which the formula's truth changes along a line. Interval
// arithmetic finds them all, so a wall far thinner than a cell is not missed. Sections along y are
// taken every half cell, and between any two edges that a section along x meets. More are put
// between them until straight segments join each to the next. That closes in on every corner.
#pragma once

#include <span>
#include <vector>

#include "grid/bodies/geometry.hpp"
#include "grid/space_axis.hpp"
#include "parakin/core/formula.hpp"

namespace parakin::grid {

/// The section along the whole of an axis, at the place `across` on the other axis. The formula is
/// true from the first place to the second, from the third to the fourth, and so on.
std::vector<double> section(const Formula& where, const SpaceAxis& along, int axis, double across);

/// The outlines of formulas within a plane domain. All have their corners at the same x, so two
/// bodies that share a curve leave no gap between them.
std::vector<std::vector<Segment>> trace(std::span<const Formula* const> formulas,
                                        std::span<const SpaceAxis> axes);

}  // namespace parakin::grid
