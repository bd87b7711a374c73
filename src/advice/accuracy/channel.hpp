// Whether the grids in x and vx resolve a flow between walls. The estimate is the scheme's own
// answer to the linearised flow, against the exact one.
#pragma once

#include <optional>
#include <string>

#include "advice/accuracy/cut.hpp"

namespace parakin::advice {

/// The warning, if one is due.
std::optional<std::string> check_channel(const Cut& cut);

}  // namespace parakin::advice
