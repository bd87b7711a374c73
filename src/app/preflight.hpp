// What can be found wrong with a run before it starts.
#pragma once

#include "app/console.hpp"
#include "setup/case.hpp"

namespace parakin::app {

/// Throws InputError, or warns, about a run on `ranks` ranks. For one rank.
/// Returns the initial moments of all cells.
std::vector<Moments> check_setup(const setup::Case& run, int ranks, Console& console,
                                 bool resumes = false);

}  // namespace parakin::app
