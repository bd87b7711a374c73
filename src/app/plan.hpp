// `parakin plan`: what a run would take, without running it.
#pragma once

#include "app/console.hpp"
#include "parakin/core/settings.hpp"

namespace parakin::app {

/// What a run on `ranks` ranks would check and find before any work. For one rank.
void prepare_to_plan(Settings& settings, int ranks, Console& console);

/// Checks the settings, times a little of the run here, and prints the plan. For one rank.
void show_plan(Settings settings, int ranks, int threads, bool as_json, Console& console);

}  // namespace parakin::app
