// How a run in parareal is cut into windows.
#pragma once

#include "drivers/parareal/stopping.hpp"
#include "parakin/core/settings.hpp"

namespace parakin::setup {

/// The slices of each window but the last, which may have fewer. The serial modes have one window.
int window_slices(const Settings& settings);
int window_count(const Settings& settings);
/// The most iterations that a window can take.
int most_iterations(const Settings& settings);
/// Whether parareal.max_iterations can end a window before all its slices are final.
bool may_stop_early(const Settings& settings);

/// With the share of the tolerance that each window has.
drivers::PararealOptions parareal_options(const Settings& settings);

}  // namespace parakin::setup
