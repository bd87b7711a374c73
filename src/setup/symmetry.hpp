// The symmetries in vy and vz that a run uses. The grid, the force, the ends and the initial data
// must all have one; the equation then keeps it for all time.
#pragma once

#include "parakin/core/settings.hpp"

namespace parakin::setup {

/// Whether the gas may move along an axis that the reduced layout sums over: z, and in 1D y too.
bool may_drift(const Settings& settings);

/// With the carleman integral; and in 2D, where f can be even only in vz, with all but the radial
/// one.
bool can_use_symmetry(const Settings& settings);

/// It may evaluate the initial f in every cell, so saved starts must be open.
Symmetry find_symmetry(const Settings& settings);

/// What has been found. Until then, what the input shows without an evaluation.
Symmetry symmetry_of(const Settings& settings);

}  // namespace parakin::setup
