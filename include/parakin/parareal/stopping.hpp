// When the iteration has converged.
#pragma once

#include "parakin/core/settings.hpp"
#include "parakin/parareal/trajectory.hpp"

namespace parakin::parareal {

/// The changes still to come, of which there are at most `iterations_left`. They are summed as a
/// geometric series only while they fall fast: slow convergence often stalls.
/// `previous_change` is 0 in the first iteration.
double estimate_error(double change, double previous_change, int iterations_left);

/// All slices are final, or the last iteration met the tolerance: with its estimate under matching,
/// and with its successive error otherwise.
bool has_converged(const Trajectory& trajectory, int slices, const PararealSettings& settings);

}  // namespace parakin::parareal
