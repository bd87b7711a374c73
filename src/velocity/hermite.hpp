// A Maxwellian with a stress and a heat flux, in Grad's form
//
//   M (1 + σ : c c / 2ρθ² + c · q (|c|² − 5θ) / 5ρθ³).
//
// Grad's form is a sum of products of Hermite polynomials. In their place we take the polynomials
// that are orthogonal on the grid itself, under each factor of M. The added part then has no mass,
// momentum or energy, to round-off, and no correction is needed.
#pragma once

#include <array>

#include "velocity/maxwellian.hpp"
#include "velocity/projection.hpp"

namespace parakin::velocity {

/// Each thread needs its own.
class Hermite {
public:
    static constexpr int degrees = 4;
    static constexpr int overrun = 4 * lanes;

    explicit Hermite(const Layout& layout);

    /// Writes weight times Grad's form, as one term along(vx) · across(row) for each degree in vx.
    /// The terms lie end to end, and `across` has `overrun` values to spare.
    /// Returns the sum of each `across` over vy and vz.
    std::array<double, degrees> expand(const Maxwellian& maxwellian, double weight,
                                       const NonEquilibrium& part, double* along, double* across);

private:
    const Layout& layout_;
    Buffer tables_;  ///< g P along vy and then vz, as [degree][node]
};

}  // namespace parakin::velocity
