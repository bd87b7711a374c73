// Whether the cells resolve the Debye length λ √(θ/ρ), and the steps the plasma period 2π λ/√ρ.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "core/history.hpp"
#include "setup/case.hpp"

namespace parakin::advice {

/// The warning, without the place of a key, if at any time a cell is wider than the Debye length of
/// its gas, or of the gas that flows into it.
std::optional<std::string> check_debye_length(const Settings& settings, const History& history);

/// The step follows the plasma frequency, but over many periods its error adds up.
std::optional<std::string> check_plasma_period(const setup::Case& run,
                                               std::span<const Moments> initial);

}  // namespace parakin::advice
