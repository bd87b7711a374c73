// Whether the cells resolve what a driven end does to the gas.
#pragma once

#include <optional>
#include <string>

#include "advice/accuracy/cut.hpp"

namespace parakin::advice {

/// The warning, if a formula of an end swings so fast that the layer and the waves
/// that it drives are too thin for the cells.
std::optional<std::string> check_oscillation(const Cut& cut);

}  // namespace parakin::advice
