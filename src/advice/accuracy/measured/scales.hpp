// The scale of each quantity, of which its error is given as a part.
//
// That is the quantity's own mean size, or for ρ, θ and the pressure the mean size of their
// variation. But a by-product of the flow, however wrong, is no reason for a warning. So each scale
// has a floor, which follows from the leading quantities of the same flow. A weak drive lowers all
// of them alike.
#pragma once

#include <span>
#include <vector>

#include "advice/accuracy/measured/readings.hpp"

namespace parakin::advice {

/// For each of the run's readings, at each time. `initial` has the moments of all cells at the
/// start of the run.
std::vector<TimeSeries> scales_of(const setup::Case& run, const Readings& readings,
                                  std::span<const Moments> initial);

}  // namespace parakin::advice
