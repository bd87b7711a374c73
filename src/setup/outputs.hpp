// From the settings to what a run records, and when.
#pragma once

#include <set>
#include <vector>

#include "coupling/surface_fluxes.hpp"
#include "parakin/core/settings.hpp"

namespace parakin::setup {

inline Slicing slicing_of(const TimeSettings& time) { return {time.start, time.end, time.slices}; }

Timetable output_times(const Settings& settings);
Timetable marginal_times(const Settings& settings);

/// The slice boundaries of output.distribution.
std::set<int> saved_slices(const Settings& settings);
/// Those, and the last if its state is saved.
std::set<int> slices_that_keep_f(const Settings& settings);

/// `propagator` is null in fluid mode. It and the layout must outlive them.
std::vector<coupling::Diagnostic> make_diagnostics(const Settings& settings, const grid::Grid& grid,
                                                   const velocity::Layout& layout,
                                                   kinetic::Propagator* propagator);

}  // namespace parakin::setup
