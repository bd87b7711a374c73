// What to tell the user when a propagator fails.
#pragma once

#include <string>

#include "parakin/core/coarse_model.hpp"
#include "setup/case.hpp"

namespace parakin::setup {

/// The message for a propagator's failure: the slice, time and place, and the cause.
std::string explain(const Case& run, const char* solver, int slice, const Failure& failure);

}  // namespace parakin::setup
