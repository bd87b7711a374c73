// The times that a result names.
#pragma once

#include "parakin/core/settings.hpp"

namespace parakin::output {

/// The decimal number of up to 12 digits that a time of this clock misses only by round-off: 0.1,
/// where 0.7 / 7 is 0.09999999999999999. Any other time stays as it is, and so do the clock's start
/// and end. python/parakin/datasets.py does the same to the results of version 0.1.
double decimal_time(const TimeSettings& clock, double time);

}  // namespace parakin::output
