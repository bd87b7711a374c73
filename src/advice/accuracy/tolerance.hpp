// Whether parareal's tolerance, which is absolute, is well below the flow's own variation.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/history.hpp"
#include "setup/case.hpp"

namespace parakin::advice {

/// The warning, if the initial data, the ends and the force show that one is due.
std::optional<std::string> check_tolerance(const setup::Case& run,
                                           std::span<const Moments> initial);

/// The warning, if the moments at each time of a result show that one is due.
std::optional<std::string> check_tolerance(const setup::Case& run, const History& history);

}  // namespace parakin::advice
