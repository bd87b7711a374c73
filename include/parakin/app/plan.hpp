// `parakin plan`: what a run would take, without running it.
#pragma once

#include "parakin/app/console.hpp"
#include "parakin/core/settings.hpp"

namespace parakin::app {

/// Checks the settings, times a little of the run here, and prints the plan. For one rank.
void plan(Settings settings, int ranks, int threads, Console& console);

}  // namespace parakin::app
