// What a sweep leaves undone along an axis whose ends send the molecules back as they came:
// periodic sides, mirrors, and walls that accommodate little.
//
// A sweep takes a molecule through the domain once, while in a thin gas it may go round a hundred
// times. Over that many rounds it spreads evenly along its line of cells. So what leaves each line
// becomes the source of a second sweep, on a grid that has one cell for each line, and all cells of
// the line gain the result. Every rank takes that small sweep itself.
#pragma once

#include <memory>

#include "kinetic/steady/sweep.hpp"

namespace parakin::kinetic {

class Recirculation;

/// A sweep, and the second sweeps that its ends call for.
class RecirculatingSweep {
public:
    /// The layout must outlive it.
    RecirculatingSweep(const grid::Grid& grid, const velocity::Layout& layout, int order);
    ~RecirculatingSweep();

    /// As Sweep::solve.
    void solve(std::span<const Loss> losses, Increments& r);

private:
    Sweep sweep_;
    std::vector<std::unique_ptr<Recirculation>> axes_;
};

}  // namespace parakin::kinetic
