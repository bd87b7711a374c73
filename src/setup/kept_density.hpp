// What a steady state keeps of the initial data, which tells whether another start may replace
// them.
#pragma once

#include <optional>
#include <vector>

#include "setup/case.hpp"

namespace parakin::setup {

/// The initial density in each cell of a closed chamber, and 0 in the other cells. Any start that
/// gives those chambers the same masses leads to the same steady state. Empty if the steady state
/// may depend on more. This reads no initial.file.
std::optional<std::vector<double>> kept_density(const Case& run);

}  // namespace parakin::setup
