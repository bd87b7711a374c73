// Whether the cells resolve the Debye length λ √(θ/ρ), and the steps the plasma period 2π λ/√ρ.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "setup/case.hpp"

namespace parakin::advice {

/// The shortest Debye length among the cells and the gas that flows in.
double shortest_debye_length(const Settings& settings, std::span<const Moments> cells);

/// The warning, if one is due, without the place of the key.
std::optional<std::string> check_debye_length(const Settings& settings, double shortest);

/// The step follows the plasma frequency, but over many periods its error adds up.
std::optional<std::string> check_plasma_period(const setup::Case& run,
                                               std::span<const Moments> initial);

}  // namespace parakin::advice
