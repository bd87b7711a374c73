// The matrix A of the correction: −(T + Q/ε), linearised and projected as in galerkin.hpp. The
// walls are projected with it, so no boundary condition of a fluid is needed.
//
// moment_scheme.hpp gives the values on the faces.
//
// Collisions take the stress away at the rate ν = τ/ε, and the heat flux at Pr ν. In a thin gas
// both also fade as the molecules of different speeds mix, which 13 moments do not show. So ν has a
// few crossings of the domain added to it.
#pragma once

#include <span>

#include "coupling/steady/local_gas.hpp"
#include "coupling/steady/sparse_lu.hpp"
#include "grid/grid.hpp"
#include "kinetic/walls/wall.hpp"

namespace parakin::coupling {

/// What A depends on, besides the cells. The layout must outlive it.
struct MomentModel {
    const velocity::Layout& layout;
    kinetic::WallFactory make_wall;
    double time;  ///< at which the ends are taken
    double prandtl;
    int order;
    bool pins_shocks = false;  ///< whether a source of any strength may hold a standing shock
};

/// A + damping · I on a whole grid, with the moments of Grad::indices. A cell that is not solved
/// has the rows of I.
BlockMatrix moment_equations(const MomentModel& model, const grid::Grid& grid,
                             std::span<const LocalGas> gases, double damping);

}  // namespace parakin::coupling
