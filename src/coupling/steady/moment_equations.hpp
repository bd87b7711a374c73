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

#include "coupling/steady/sparse_lu.hpp"
#include "grid/grid.hpp"
#include "kinetic/walls/wall.hpp"
#include "velocity/grad.hpp"

namespace parakin::coupling {

/// The rate at which collisions take one of Grad's moments away, over ν.
inline double relative_decay(int index, double prandtl) {
    if (velocity::Grad::is_conserved(index)) return 0;
    return velocity::Grad::is_heat_flux(index) ? prandtl : 1;
}

/// The gas about which a cell's equation is linearised.
struct LocalGas {
    Primitive state;
    double frequency = 0;  ///< ν
    Vector3 force{};

    /// The number of mean free paths in a unit of length.
    [[nodiscard]] double opacity() const {
        return frequency > 0 ? frequency / std::sqrt(state.temperature) : 0;
    }
};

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
