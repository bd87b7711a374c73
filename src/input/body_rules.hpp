// The checks of the bodies, and of the sides in parts.
#pragma once

#include "grid/grid.hpp"
#include "input/faults.hpp"
#include "parakin/core/settings.hpp"

namespace parakin::input {

/// Whether each body has one shape, whose outline does not cross itself. That needs no grid.
bool check_shapes(const Settings& settings, Faults& faults);

/// Whether the bodies show in the domain and leave it some gas, and the parts cover their sides.
bool check_geometry(const Settings& settings, const grid::Grid& whole, Faults& faults);

/// Throws InputError for a body's wall that moves across itself, unless it vibrates.
void check_wall_motion(const Settings& settings, const grid::Grid& whole);

}  // namespace parakin::input
