// From the formulas in t of the force, the ends and the potential to the times at which the solvers
// halt.
#pragma once

#include "core/halts.hpp"
#include "setup/case.hpp"

namespace parakin::setup {

/// Every rank finds the same without a message. Throws InputError if they would be too many.
Halts find_halts(const Case& run);

}  // namespace parakin::setup
