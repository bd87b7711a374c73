// What messages add to the cost of a slice, on a usual cluster: 2 µs and 12.5 GB/s between ranks.
#pragma once

#include "advice/cost/cost.hpp"
#include "setup/case.hpp"
#include "setup/split.hpp"

namespace parakin::advice {

/// From the cost of a slice of `steps` steps on one rank, that on the largest block of a split. The
/// master's other work, and the messages in time, count with the coarse model.
SliceCost on_ranks(const setup::Case& run, SliceCost alone, double steps, setup::Split split);

}  // namespace parakin::advice
