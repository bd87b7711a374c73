// What a run and its plan say before any work.
#pragma once

#include <optional>
#include <string>

#include "app/console.hpp"
#include "setup/case.hpp"
#include "setup/split.hpp"

namespace parakin::app {

/// The grids, the steps, and ranks × threads.
std::string describe_run(const setup::Case& run, setup::Split split, int threads);

/// The overrides and the cores of the fastest serial run, and how its answer differs if it does.
std::string serial_advice(const setup::Case& run, int threads, int ranks);

/// The sentence for a run in parareal that cannot beat a serial run.
std::optional<std::string> predict_loss(const setup::Case& run, setup::Split split, int threads);

}  // namespace parakin::app
