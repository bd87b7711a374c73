// How many iterations parareal will take, from a run of its whole duration on coarse grids.
#pragma once

#include "setup/case.hpp"

namespace parakin::advice {

/// The same domain on cells that are `factor` times as wide, but on no fewer than `fewest`
/// along an axis.
SpaceSettings coarsened(SpaceSettings space, double factor, int fewest = 8);

struct IterationRange {
    int fewest = 0;
    int expected = 0;
    int most = 0;
};

class TrialRun {
public:
    /// Takes a few seconds, and for a long run up to a minute. `cell_step` is the seconds of a
    /// kinetic step in one cell.
    TrialRun(const setup::Case& run, double cell_step);

    /// For a window of this many slices. The range reaches up to all of them if the trial did not
    /// converge, or if even the coarsest grids would have taken too long.
    [[nodiscard]] IterationRange iterations(int slices) const;
    [[nodiscard]] bool has_run() const { return has_run_; }

private:
    bool has_run_ = false;
    bool carries_all_;  ///< the coarse model does, so that more slices take no more iterations
    int slices_ = 1;
    int iterations_ = 1;
};

}  // namespace parakin::advice
