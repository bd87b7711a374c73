// From the bodies and the sides of the settings to outlines.
#pragma once

#include <span>
#include <vector>

#include "grid/bodies/geometry.hpp"
#include "grid/space_axis.hpp"
#include "parakin/core/settings.hpp"

namespace parakin::setup {

/// The outlines of a body that is given by points or by a file. Points that repeat the one before,
/// or close a polygon, are left out.
std::vector<Outline> outlines_of(const SolidSettings& solid);

/// A stretch of a side on which no part holds gets the side's last part.
grid::Geometry geometry_of(const SpaceSettings& space, std::span<const grid::SpaceAxis> axes);

/// A place on a side in parts at which none of them holds, if there is one.
std::optional<grid::Point> uncovered_place(const SpaceSettings& space, int side,
                                           std::span<const grid::SpaceAxis> axes);

}  // namespace parakin::setup
