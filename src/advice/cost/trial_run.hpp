// How many iterations parareal will take, from a short run of it on few cells.
#pragma once

#include "setup/case.hpp"

namespace parakin::advice {

/// The same domain on cells that are `factor` times as wide, but on no fewer than a few along an
/// axis.
SpaceSettings coarsened(SpaceSettings space, double factor);

class TrialRun {
public:
    /// Takes a few seconds. `cell_step` is the seconds of a kinetic step in one cell.
    TrialRun(const setup::Case& run, double cell_step);

    /// For a window of this many slices.
    [[nodiscard]] int iterations(int slices) const;

private:
    int slices_ = 1;
    int iterations_ = 1;
};

}  // namespace parakin::advice
