// What a run builds before its first step, and how long that takes.
#pragma once

#include <algorithm>

#include "setup/case.hpp"
#include "setup/split.hpp"

namespace parakin::advice {

/// Seconds, on one rank.
struct SetupCost {
    double parts = 0;     ///< the propagators and their workspace, which every rank builds
    double symmetry = 0;  ///< rank 0's search of all cells for the symmetries of f
    double initial = 0;   ///< the initial data of all cells
    double per_byte = 0;  ///< to claim and clear memory
    double tables = 0;    ///< of the integral, which the ranks build between them

    /// For a rank that has this part of the cells, holds so many bytes, and is one of `ranks`.
    [[nodiscard]] double seconds(double part, double bytes, int ranks) const {
        constexpr double unshared = 0.15;  // of the tables: their messages and copies
        return parts + symmetry + part * initial + bytes * per_byte +
               std::max(unshared, 1.0 / ranks) * tables;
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
