// The symmetries in vy and vz that a run uses. The grid, the force, the ends and the initial data
// must all have one; the equation then keeps it for all time.
#pragma once

#include "setup/case.hpp"

namespace parakin::setup {

/// Whether the gas may move along an axis that the reduced layout sums over: z, and in 1D y too.
bool may_drift(const Settings& settings);

/// The symmetry that the input shows without an evaluation.
Symmetry evident_symmetry(const Settings& settings, const Methods& methods);

/// All the symmetry that the run has. This may evaluate the initial f in every cell, so the saved
/// starts must be open.
Symmetry find_symmetry(const Case& run);

}  // namespace parakin::setup
