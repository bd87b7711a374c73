// A wall, for the fluid solver.
#pragma once

#include "grid/end.hpp"

namespace parakin::fluid {

/// The flux along x that the kinetic wall would have if the gas beside it were the Maxwellian of
/// `inside`. `gas` is the wall's own, and `side` is 0 for the left end. Every part of the flux but
/// the pressure is multiplied by `factor`.
Moments wall_flux(const grid::End& wall, Primitive gas, int side, Primitive inside, double factor);

}  // namespace parakin::fluid
