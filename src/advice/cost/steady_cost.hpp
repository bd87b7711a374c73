// What a steady run will cost, from a trial of it on fewer cells.
#pragma once

#include "setup/case.hpp"

namespace parakin::advice {

/// The times are seconds on one core, for all cells of the run.
struct SteadyCost {
    double tables = 0;   ///< the set-up that every rank has in full
    double initial = 0;  ///< the set-up that the cores share
    double kinetic = 0;  ///< the part of an iteration that the cores share
    double master = 0;   ///< the master's solve, as a mean over the iterations
    int iterations = 0;  ///< as the trial took, or else as most flows take at most
    bool trial_converged = false;
    int trial_cells = 0;

    /// `part` is the part of the cells that the busiest core has.
    [[nodiscard]] double setup(double part) const { return tables + part * initial; }
    [[nodiscard]] double iteration(double part) const { return part * kinetic + master; }
    [[nodiscard]] double whole_run(double part) const {
        return setup(part) + iterations * iteration(part);
    }
};

/// Takes a few seconds, and leaves this process with one thread.
SteadyCost measure_steady(const setup::Case& run);

}  // namespace parakin::advice
