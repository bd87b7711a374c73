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
/// The slices whose f is written, and the last slice too with output.state.
std::set<int> slices_that_keep_f(const Settings& settings);

/// `end_fluxes` is empty in fluid mode. The layout must outlive the diagnostics.
std::vector<coupling::Diagnostic> make_diagnostics(const Settings& settings, const grid::Grid& grid,
                                                   const velocity::Layout& layout,
                                                   const coupling::EndFluxes& end_fluxes);

}  // namespace parakin::setup
