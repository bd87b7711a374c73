// A wall, for the fluid solver.
#pragma once

#include "grid/end.hpp"

namespace parakin::fluid {

/// The flux along x through a wall with this gas: that of the kinetic wall, with a Maxwellian
/// beside it. `side` is 0 for the left end. All but the pressure is taken `factor` times.
Moments wall_flux(const grid::End& wall, Primitive gas, int side, Primitive inside, double factor);

}  // namespace parakin::fluid
