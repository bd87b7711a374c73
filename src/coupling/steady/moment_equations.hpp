// The matrix A of the correction: −(T + Q/ε), linearised and projected as in galerkin.hpp. The
// walls are projected with it, so no boundary condition of a fluid is needed.
//
// Collisions take the stress away at the rate ν = τ/ε, and the heat flux at Pr ν.
//
// A face takes its upwind cell's functions, and some of the differences to the neighbours. A cell
// that is h mean free paths wide has the part h/(1 + h) of its slope: with less, A would be too
// viscous near the fluid limit, and with more it would amplify what a sweep leaves in a thin gas.
// While h is small in all cells, the slope is taken from the cell downwind alone. The factors then
// cost an eighth.
#pragma once

#include <span>

#include "coupling/steady/snapshot.hpp"
#include "coupling/steady/sparse_lu.hpp"
#include "kinetic/walls/wall.hpp"

namespace parakin::coupling {

/// What A depends on, besides the cells. The layout must outlive it.
struct MomentModel {
    const velocity::Layout& layout;
    kinetic::WallFactory make_wall;
    double time;  ///< at which the ends are taken
    double prandtl;
    int order;
};

/// A + damping · I on a whole grid, with the moments of Grad::indices. A body's rows are those of
/// I.
BlockMatrix moment_equations(const MomentModel& model, const grid::Grid& grid,
                             std::span<const LocalGas> gases, double damping);

}  // namespace parakin::coupling
