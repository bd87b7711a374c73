// One run on the ranks that take part in it: the loop over its driver's steps.
#pragma once

#include "app/host.hpp"
#include "setup/case.hpp"
#include "setup/split.hpp"

namespace parakin::app {

/// Collective over `ranks`, which are those of the split.
Result run_job(const setup::Case& given, const RunOptions& options, const Host& host,
               const parallel::Communicator& ranks, setup::Split split, Console& console);

}  // namespace parakin::app
