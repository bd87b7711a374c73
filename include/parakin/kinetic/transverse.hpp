// The force across x, which couples the rows of a slab.
#pragma once

#include "parakin/field/force.hpp"
#include "parakin/velocity/layout.hpp"

namespace parakin::kinetic {

/// out −= Δt (Ey ∂vy + Ez ∂vz) slab, with the fluxes in velocity of the scheme of that order.
///
/// The reduced layout takes what those fluxes do to its sums in an unbounded box. So the layouts
/// differ by what f has in the outermost cells, and at order 2 by the limiter.
void add_transverse_force(const velocity::Layout& layout, int order, const field::Field& field,
                          int cell, double dt, const double* slab, double* out);

}  // namespace parakin::kinetic
