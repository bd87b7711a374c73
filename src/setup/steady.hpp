// From a case to its steady solver.
#pragma once

#include <memory>

#include "coupling/steady/solver.hpp"
#include "setup/case.hpp"

namespace parakin::setup {

/// Does not communicate. The layout and the timers must outlive the solver.
std::unique_ptr<coupling::SteadySolver> make_steady_solver(const Case& run, const grid::Grid& grid,
                                                           const velocity::Layout& layout,
                                                           Timers& timers);

/// Throws InputError if some chamber has no steady state, or none that its totals determine.
void require_steady_state(const Case& run);

/// About how many cells the master's equations have, once they are merged.
double steady_master_cells(const Case& run);

/// What the solver needs besides f on a rank with this block, and what the master needs on top.
/// Neither allocates an f.
double steady_workspace_bytes(const Case& run, grid::Index block, int threads);
double steady_master_bytes(const Case& run);

}  // namespace parakin::setup
