// Takes f from the cells of a saved start to the cells of a run.
//
// In each saved cell, f at each velocity is a plane with limited slopes. A new cell gets the mean
// of those planes over the saved gas that it overlaps. So the totals of all moments are kept
// wherever both grids hold gas, a uniform gas stays uniform, and no f becomes negative.
//
// No gas passes from one chamber to another: a new cell reads only the saved cells that lie wholly
// in its own chamber, if any does.
#pragma once

#include <array>
#include <functional>
#include <map>
#include <vector>

#include "core/buffer.hpp"
#include "setup/case.hpp"
#include "setup/saved_cells.hpp"
#include "velocity/projection.hpp"

namespace parakin::setup {

/// Serves one thread. The saved cells and the layout must outlive it.
class Regridder {
public:
    /// Adds f of a saved cell of gas to a slab of zeros.
    using Source = std::function<void(int cell, double* slab)>;

    Regridder(const SavedCells& saved, const grid::Grid& whole, const velocity::Layout& layout,
              Source source);

    /// Gives f in a new cell; in a saved body, that of the nearest gas. The result does not depend
    /// on earlier calls, but cells are cheapest in the order of their numbers.
    void fill(int cell, double* slab);

private:
    /// The part of a new cell that lies in one saved cell, along one axis.
    struct Overlap {
        int index;
        double length;
        double offset;  ///< of the part's middle from the saved centre, in half widths
    };
    struct Plane {
        Buffer mean;
        std::array<Buffer, 2> slopes;  ///< the rise over half a width; empty until needed
    };

    [[nodiscard]] std::vector<Overlap> overlaps(int a, int index) const;
    void find_chambers(const grid::Grid& whole);
    /// Whether a saved cell holds gas, and only that of a chamber. Any gas suits `any_chamber`.
    [[nodiscard]] bool serves(grid::Index index, int chamber) const;
    Plane& plane_at(grid::Index index);
    const Plane& sloped_plane_at(grid::Index index);
    void limit_slope(grid::Index index, int a, Plane& plane);
    void keep_positive(Plane& plane) const;
    void keep_warm(Plane& plane);

    const SavedCells& saved_;
    const velocity::Layout& layout_;
    Source source_;
    std::vector<grid::SpaceAxis> axes_;  ///< of the run
    static constexpr int any_chamber = -1, several_chambers = -2;
    /// For each new cell and each saved one. Both are empty if the chambers do not matter.
    std::vector<int> chambers_;
    std::vector<int> saved_chambers_;
    velocity::Projector projector_;
    std::map<int, Plane> planes_;  ///< of the saved cells near the last new one, by their numbers
};

}  // namespace parakin::setup
