// The force across x, which couples the rows of a slab. With ν = E Δt/Δv, a step passes
//
//   ½ ν (f(j) + f(j+1)) − ½ d (f(j+1) − f(j)) − (t/6) δ²f(upwind node)
//
// through each face along vy and vz. The flux is linear, so its effect on the sums is closed:
//
//   rusanov, order 1:       d = Emax Δt/Δv,  t = 0          heats
//   conservative, order 1:  d = ν²,          t = ν − ν³     an exact shift, up to third moments
//   conservative, order 2:  d = 0,           t = ν          exact rates, up to third moments
//
// At order 2, rusanov takes the limited face value instead. On a stretched axis each face has its
// own ν, and weights that are linear in v give the gas exactly the force's momentum and work.
#pragma once

#include "field/force.hpp"
#include "velocity/layout.hpp"

namespace parakin::kinetic {

struct ForceScheme {
    int order;
    ForceFlux flux;
};

/// out −= Δt (Ey ∂vy + Ez ∂vz) slab.
///
/// The reduced layout takes what the fluxes do to its sums in an unbounded box. So the layouts
/// differ by what f has in the outermost cells, and by the limiter if there is one.
void add_transverse_force(const velocity::Layout& layout, ForceScheme scheme,
                          const field::Field& field, int cell, double dt, const double* slab,
                          double* out);

}  // namespace parakin::kinetic
