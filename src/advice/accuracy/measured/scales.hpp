// The scale of each quantity, of which its error is given as a part.
//
// A scale is the quantity's own size. But a by-product of the flow, however wrong, is no reason for
// a warning. So each scale has a floor, which follows from the leading quantities of the same flow.
// A weak drive lowers all of them alike.
#pragma once

#include <vector>

#include "advice/accuracy/measured/readings.hpp"
#include "advice/accuracy/survey.hpp"

namespace parakin::advice {

/// For each of the run's readings, at each time. `at_start` is the variation of the initial data.
std::vector<TimeSeries> scales_of(const setup::Case& run, const Readings& readings,
                                  const Variation& at_start);

}  // namespace parakin::advice
