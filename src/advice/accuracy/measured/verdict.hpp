// What a run tells its user about its errors, and which grids it advises.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "advice/accuracy/measured/companions.hpp"
#include "advice/accuracy/measured/estimate.hpp"

namespace parakin::advice {

/// A larger error draws a warning. The bound lies between the 0.5% that should get none and the 5%
/// that should get one, with room on either side for an estimate that is off.
inline constexpr double tolerated_error = 0.03;

/// One line on the worst estimate.
std::string describe_accuracy(const Settings& settings, const std::vector<Estimate>& estimates);

/// Names the grid at fault and the keys to set, if any error is over `tolerated_error`.
std::optional<std::string> check_errors(const setup::Case& run, const Companions& companions,
                                        const Readings& readings,
                                        const std::vector<Estimate>& estimates);

/// Warns of an axis with too few cells to halve, unless the flow does not vary along it.
std::optional<std::string> check_fewest_cells(const Settings& settings,
                                              const Companions& companions,
                                              const Readings& readings);

}  // namespace parakin::advice
