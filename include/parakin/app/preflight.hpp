// What can be found wrong with a run before it starts, or with its result.
#pragma once

#include "parakin/app/console.hpp"
#include "parakin/comm/communicator.hpp"
#include "parakin/core/settings.hpp"
#include "parakin/parareal/trajectory.hpp"

namespace parakin::app {

/// Throws InputError if the result or a checkpoint could not be written. For one rank.
void check_files(const Settings& settings);

/// Throws InputError, or warns, about a run on `ranks` ranks. For one rank.
void check_setup(const Settings& settings, int ranks, Console& console);

/// Warns if the grids did not suit the flow that came about. For one rank.
void check_result(const Settings& settings, const parareal::Trajectory& trajectory,
                  Console& console);

}  // namespace parakin::app
