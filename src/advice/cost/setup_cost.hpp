// What a run builds before its first step, and how long that takes.
#pragma once

#include "setup/case.hpp"
#include "setup/split.hpp"

namespace parakin::advice {

/// Seconds. Further ranks shorten only the initial data and the claim of memory.
struct SetupCost {
    double tables = 0;    ///< of the integral and the coarse model, which every rank builds
    double symmetry = 0;  ///< rank 0's search of all cells for the symmetries of f
    double initial = 0;   ///< the initial data of all cells
    double per_byte = 0;  ///< to claim and clear memory

    /// For a rank that has this part of the cells, and holds so many bytes.
    [[nodiscard]] double seconds(double part, double bytes) const {
        return tables + symmetry + part * initial + bytes * per_byte;
    }
};

/// Builds the run, in its own mode, on a few of its cells with this process's threads. Each time is
/// the least of a few trials that take about `seconds`.
SetupCost measure_setup(const setup::Case& run, double seconds);

/// The part of the cells that is in the largest block of a split.
double largest_part(const Settings& settings, setup::Split split);

/// The set-up of rank 0, which has the most to build.
double setup_seconds(const setup::Case& run, const SetupCost& cost, setup::Split split,
                     int threads);

}  // namespace parakin::advice
