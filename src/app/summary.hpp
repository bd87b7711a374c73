// What a run and its plan say before any work.
#pragma once

#include <optional>
#include <string>

#include "app/console.hpp"
#include "parakin/core/settings.hpp"
#include "setup/split.hpp"

namespace parakin::app {

const char* mode_name(const Settings& settings);
const char* layout_name(const Settings& settings);

/// The grids, the steps, and ranks × threads.
std::string describe_run(const Settings& settings, setup::Split split, int threads);

/// The overrides and the cores of the fastest serial run, and how its answer differs if it does.
std::string serial_advice(const Settings& settings, int threads, int ranks);

/// The sentence for a run in parareal that cannot beat a serial run.
std::optional<std::string> predict_loss(const Settings& settings, setup::Split split, int threads);

}  // namespace parakin::app
