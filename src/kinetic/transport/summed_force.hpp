// The force along an axis of velocity that the layout sums over. A molecule that gains the speed g
// changes vᵃ by Σ (a choose n) gⁿ vᵃ⁻ⁿ, so the sums stay closed. The mean of gⁿ in a step is
//
//   at order 1:                 (E Δt)ⁿ
//   at order 2:                 E Δt for n = 1, and else 0, since the stages add up to the rest
//   for Rusanov's at order 1:   that of its jumps by ±Δv, which heat
//
// So the layouts differ by the error of the flux on the nodes, and by what f has in the outermost
// ones.
#pragma once

#include "parakin/core/methods.hpp"
#include "velocity/layout.hpp"

namespace parakin::kinetic {

struct SummedStep {
    int order;
    ForceFlux flux;
    double courant;  ///< E Δt/Δv
    double largest;  ///< Emax Δt/Δv
};

/// out −= Δt E ∂v slab, along vy or vz.
void add_summed_force(const velocity::Layout& layout, int axis, const SummedStep& step,
                      const double* slab, double* out);

}  // namespace parakin::kinetic
