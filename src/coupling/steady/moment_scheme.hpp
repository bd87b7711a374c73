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
//
// A volume of the cut cells has the same part of its gradient of least squares.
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

    /// The cells whose functions make up a value, each with its share.
    using Terms = std::vector<std::pair<int, Share>>;
    /// A face, with the value of the molecules that leave a cell through it. At an end that is the
    /// value for a wall that extrapolates.
    struct Exit {
        grid::Face face;
        double area;  ///< that acts
        int next;     ///< the cell beyond, unless the face is an end
        Terms terms;
    };

    /// None, for a cell that is not solved.
    [[nodiscard]] std::vector<Exit> exits(int cell) const;
    [[nodiscard]] bool is_stiff(int cell, int a) const;

private:
    [[nodiscard]] double width(int cell, int a) const {
        return grid_.width(a, grid_.index(cell)[a]);
    }
    [[nodiscard]] double paths(int cell, int a) const {
        return gases_[cell].opacity() * width(cell, a);
    }
    [[nodiscard]] double sloped_part(int cell, int a) const;
    [[nodiscard]] double sloped_part(const grid::CutVolume& volume) const;
    [[nodiscard]] Exit exit_of_whole(int cell, int a, int side) const;
    /// Adds a share of the value beyond a face of a whole cell, or of that of a volume at an
    /// offset.
    void add_beyond(int cell, int a, int side, Share share, Terms& terms) const;
    void add_plane(int volume, grid::Point offset, Share share, Terms& terms) const;

    const grid::Grid& grid_;
    std::span<const LocalGas> gases_;
    std::vector<std::array<double, 2>>
        sloped_;  ///< the part of its slope that a cell has along each axis
};

}  // namespace parakin::coupling
