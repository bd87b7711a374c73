// An outflow end copies the gas beside it, and knows nothing of what lies beyond. That is right for
// waves that pass out and for a supersonic stream, and wrong where the outside should have a say.
#pragma once

#include <string>
#include <vector>

#include "core/history.hpp"
#include "setup/case.hpp"

namespace parakin::advice {

/// A warning for each outflow side through which gas keeps entering, or through which a flow that
/// should be steady leaves below the speed of sound.
std::vector<std::string> check_outflows(const setup::Case& run, const History& history);

}  // namespace parakin::advice
