// The Fourier multipliers of Carleman's form. With a = ½ − ω, and collisions up to a reach R,
//
//   φ_e(k) = 2 ∫₀ᴿ r^(1+a) cos(r k·e) dr,     ψ_e(k) = 2π ∫₀ᴿ r^(1+a) J₀(r |k × e|) dr.
//
// That is the isotropic kernel for hard spheres. For other ω it has a factor (½ sin χ)^a in the
// deflection χ, and a constant that gives the same viscosity.
//
// The directions come in fours, mirror images of each other. A multiplier is a sum of four parts,
// which are even in each axis or odd in two. Over the four images the products of unlike parts
// cancel, so each part is one term, and is needed on one octant of k.
#pragma once

#include <array>
#include <vector>

#include "kinetic/boltzmann/series.hpp"
#include "kinetic/collision.hpp"

namespace parakin::kinetic {

/// What does not depend on f. The threads of a rank share one. Multipliers are in the order
/// [kz][ky][kx], and a vector of zeros follows each.
struct CarlemanTables {
    /// Where vy and vz are swappable, it keeps one of each two directions that the swap exchanges.
    CarlemanTables(const Physics& physics, const velocity::Layout& layout);

    struct Term {
        std::array<bool, 3> is_odd;
        std::array<Buffer, 2> multipliers;  ///< φ with the weight, and ψ
    };

    /// Of the multipliers, without allocating.
    static double bytes(const std::array<Axis, 3>& axes, Symmetry symmetry, int directions);

    std::array<Series, 3> series;
    std::vector<Term> terms;
    Buffer loss;
};

}  // namespace parakin::kinetic
