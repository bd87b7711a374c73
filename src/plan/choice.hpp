// The fastest use of some cores: the mode, the coarse model, the split, the slices and the window.
#pragma once

#include "parakin/core/settings.hpp"
#include "setup/split.hpp"

namespace parakin::plan {

struct Machine {
    int cores = 1;       ///< of the job
    int node_cores = 1;  ///< here, where threads can be timed
    double bytes_per_core = 0;
};

struct Choice {
    Settings settings;
    setup::Split split;
    int threads = 1;
    int iterations = 0;  ///< expected, in a window
    double seconds = 0;
    double bytes = 0;  ///< of the largest rank

    [[nodiscard]] int cores() const { return split.ranks() * threads; }
};

struct Choices {
    Choice serial;  ///< the fastest of `mode: kinetic`
    Choice best;    ///< that, or parareal
};

/// Times a little of the run, and changes this process's threads. The result has no fewer output
/// times than the settings ask for.
Choices fastest_use(const Settings& settings, const Machine& machine);

}  // namespace parakin::plan
