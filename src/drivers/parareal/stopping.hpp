// When the iteration has converged.
#pragma once

#include <optional>
#include <span>

#include "drivers/parareal/trajectory.hpp"
#include "parakin/core/settings.hpp"

namespace parakin::parareal {

/// The changes still to come after `change`, of which there are at most `iterations_left`. They are
/// summed as a geometric series only while they fall fast: slow convergence often stalls. Even then
/// they count as an eighth of the most that they could be, since a slow mode may lie beneath a fast
/// one.
///
/// A coarse model that misses only `unseen_part` of the first change bounds that mode. Above it,
/// the change itself is the estimate.
double estimate_error(double change, std::span<const Errors> before, int iterations_left,
                      std::optional<double> unseen_part = {});

/// What the tolerance applies to: the estimate under matching, and else the successive error.
double judged_error(const Errors& errors, const PararealSettings& settings);

/// In a window with these iterations, all slices are final, or the last one met the tolerance.
bool has_converged(std::span<const Errors> errors, int slices, const PararealSettings& settings);

}  // namespace parakin::parareal
