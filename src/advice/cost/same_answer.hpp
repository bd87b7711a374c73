// What a plan may change in a run without changing its answer.
#pragma once

#include <vector>

#include "setup/case.hpp"

namespace parakin::advice {

/// Whether the result is one of parareal's own, and not the kinetic solution: the limit without
/// matching, an iterate at which `max_iterations` may stop, or all the iterates.
bool is_bound_to_iteration(const setup::Case& run);

/// The counts of slices that keep every kinetic step and every output time, in rising order: the
/// given count, and those of its multiples up to `most_factor` that cut no step.
std::vector<int> equivalent_slice_counts(const setup::Case& run, int most_factor);

}  // namespace parakin::advice
