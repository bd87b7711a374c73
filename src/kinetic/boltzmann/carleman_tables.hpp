// The Fourier multipliers of Carleman's form. With a = ½ − ω, and collisions up to a reach R,
//
//   φ_e(k) = 2 ∫₀ᴿ r^(1+a) cos(r k·e) dr,     ψ_e(k) = 2π ∫₀ᴿ r^(1+a) J₀(r |k × e|) dr.
//
// For hard spheres these multipliers give the isotropic kernel. For other ω the kernel has a factor
// (½ sin χ)^a in the deflection χ, and a constant that gives the same viscosity.
//
// The directions come in fours, mirror images of each other. A multiplier is a sum of four parts,
// which are even in each axis or odd in two. Over the four images the products of unlike parts
// cancel, so each part is one term, and is needed on one octant of k.
#pragma once

#include <array>
#include <vector>

#include "grid/group.hpp"
#include "kinetic/boltzmann/fourier_axis.hpp"
#include "kinetic/boltzmann/kernel.hpp"

namespace parakin::kinetic {

/// The parts of the integral that do not depend on f, shared by a rank's threads and propagators.
/// Multipliers are in the order [kz][ky][kx], and a vector of zeros follows each.
struct CarlemanTables {
    /// Where vy and vz are swappable, the tables keep one of each two directions that the swap
    /// exchanges. The ranks of the group share the work, so this is collective.
    CarlemanTables(const Physics& physics, const velocity::Layout& layout, grid::Group& group);

    struct Term {
        std::array<bool, 3> is_odd;
        std::array<Buffer, 2> multipliers;  ///< φ with the weight, and ψ
    };

    /// The memory that the multipliers would take.
    static double bytes(const std::array<Axis, 3>& axes, Symmetry symmetry, int directions);

    Kernel kernel;
    std::array<FourierAxis, 3> axes;
    std::vector<Term> terms;
    Buffer loss;
};

}  // namespace parakin::kinetic
