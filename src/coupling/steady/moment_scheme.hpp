// The scheme in space of the moment equations. It need only resemble the kinetic one, and is chosen
// so that the iteration converges and the factors are cheap. Let h be a cell's width in mean free
// paths.
//
// A face takes its upwind cell's functions, with the part h/(1 + h) of a slope. With less, the
// equations would be too viscous near the fluid limit. With more, they would amplify what a sweep
// leaves in a thin gas.
//
// The slope is the difference to the cell downwind, so that the stencil is compact. But near the
// fluid limit only the kinetic scheme's own slope damps the shortest waves. So in a *thick* cell
// the conserved functions carry the conserved moments with the central slope. In a *stiff* cell the
// stress and the heat flux are lost before they cross it, so their own transport is left out. The
// factors then cost no more than those of the compact stencil, and a tenth of those with central
// slopes throughout.
#pragma once

#include <span>
#include <vector>

#include "coupling/steady/local_gas.hpp"
#include "grid/grid.hpp"

namespace parakin::coupling {

/// The weight of a cell's functions in a flux.
struct Share {
    double conserved = 0;  ///< of the conserved functions, in the flux of the conserved moments
    double other = 0;

    friend Share operator*(double factor, Share share) {
        return {factor * share.conserved, factor * share.other};
    }
};

class MomentScheme {
public:
    /// The grid and the gases must outlive the scheme.
    MomentScheme(const grid::Grid& grid, std::span<const LocalGas> gases, int order);

    /// The shares of three cells in what leaves the middle one.
    struct Stencil {
        Share upwind;
        Share own;
        Share downwind;
    };

    /// For the molecules that leave a cell along an axis, towards a side where another cell lies.
    [[nodiscard]] Stencil stencil(int cell, int a, int side) const;
    /// A wall that extrapolates gets cell + lever · (cell − next).
    [[nodiscard]] double lever(int cell, int next, int a) const;
    [[nodiscard]] bool is_stiff(int cell, int a) const;
    [[nodiscard]] double width(int cell, int a) const {
        return grid_.width(a, grid_.index(cell)[a]);
    }

private:
    [[nodiscard]] double paths(int cell, int a) const {
        return gases_[cell].opacity() * width(cell, a);
    }
    [[nodiscard]] double sloped_part(int cell, int a) const;

    const grid::Grid& grid_;
    std::span<const LocalGas> gases_;
    std::vector<std::array<double, 2>>
        sloped_;  ///< the part of its slope that a cell has along each axis
};

}  // namespace parakin::coupling
