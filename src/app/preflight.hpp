// What can be found wrong with a run before it starts, or with its result.
#pragma once

#include "app/console.hpp"
#include "core/history.hpp"
#include "parakin/core/settings.hpp"
#include "parallel/communicator.hpp"

namespace parakin::app {

/// Throws InputError, or warns, about a run on `ranks` ranks. For one rank.
void check_setup(const Settings& settings, int ranks, Console& console);

/// Warns if the grids did not suit the flow that came about, or the tolerance if the
/// result is not `exact`. For one rank.
void check_result(const Settings& settings, const History& history, bool exact, Console& console);

}  // namespace parakin::app
