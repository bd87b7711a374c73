// How a run in parareal is cut into windows.
#pragma once

#include "parakin/core/settings.hpp"

namespace parakin::setup {

/// The slices of each window but the last, which may have fewer. The serial modes have one window.
int window_slices(const Settings& settings);
int window_count(const Settings& settings);
/// Whether parareal.max_iterations can end a window before all its slices are final.
bool may_stop_early(const Settings& settings);

/// The first window as a run of its own, with its share of the tolerance.
Settings one_window(const Settings& settings);

}  // namespace parakin::setup
