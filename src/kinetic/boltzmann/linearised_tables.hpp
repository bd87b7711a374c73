// The taper and the matrix K of linearised.hpp. K follows from the exact Galerkin matrix L:
//
//   K = (1 + A⁻¹ L) T⁻¹,   A = ∫ ν M ψ ψ,   T = ∫ ν t M ψ ψ.
//
// So for any g that is M times a polynomial up to the fifth degree, the moments of Q up to that
// degree are those of the true linearised integral. The tables take about a millisecond.
#pragma once

#include <algorithm>
#include <vector>

#include "kinetic/boltzmann/kernel.hpp"
#include "velocity/hermite_series.hpp"

namespace parakin::kinetic {

/// t = (1 − (c / reach)⁶)², and 0 beyond that reach.
struct Taper {
    static constexpr double reach = 8;

    [[nodiscard]] static double at(double square) {
        const double root = 1 - std::pow(std::min(square / (reach * reach), 1.0), 3);
        return root * root;
    }
};

/// Shared by a rank's threads.
struct LinearisedTables {
    LinearisedTables(const Physics& physics, const velocity::Layout& layout);

    /// K joins only polynomials that are alike in being even or odd along each axis.
    struct Block {
        std::vector<velocity::Degrees> polynomials;
        std::vector<double> entries;  ///< row by row
    };

    Kernel kernel;
    std::vector<Block> blocks;  ///< that the layout's symmetry allows
};

}  // namespace parakin::kinetic
