#include "setup/outputs.hpp"

#include <cmath>

#include "core/limits.hpp"

namespace parakin::setup {
namespace {

// For each time, the number of the interval that ends at it, when the run has so many equal ones.
// In a run without intervals, any time stands for the steady state.
std::set<int> numbers_of(const std::vector<double>& times, const TimeSettings& clock,
                         int intervals) {
    std::set<int> numbers;
    for (const double time : times) {
        const double passed =
            time == end_of_run || intervals == 0 ? 1 : (time - clock.start) / clock.duration();
        numbers.insert(static_cast<int>(std::lround(passed * intervals)));
    }
    return numbers;
}

}  // namespace

Timetable output_times(const Settings& settings) {
    return {slicing_of(settings.time), settings.output.samples};
}

Timetable marginal_times(const Settings& settings) {
    const OutputSettings& output = settings.output;
    if (output.every_marginal) return output_times(settings);
    const std::set rows =
        numbers_of(output.marginal, settings.time, settings.time.slices * output.samples);
    return {slicing_of(settings.time), output.samples, std::vector(rows.begin(), rows.end())};
}

std::set<int> saved_slices(const Settings& settings) {
    return numbers_of(settings.output.distribution, settings.time, settings.time.slices);
}

std::set<int> slices_that_keep_f(const Settings& settings) {
    std::set<int> slices = saved_slices(settings);
    if (settings.output.state) slices.insert(settings.time.slices);
    return slices;
}

std::vector<coupling::Diagnostic> make_diagnostics(const Settings& settings, const grid::Grid& grid,
                                                   const velocity::Layout& layout,
                                                   const coupling::EndFluxes& end_fluxes) {
    const Timetable times = output_times(settings);
    std::vector<coupling::Diagnostic> all;
    if (end_fluxes) {
        all = coupling::surface_fluxes(times, grid, end_fluxes);
        all.insert(all.begin(), coupling::profiles(times, layout));
    }
    if (times.samples() > 1) all.push_back(coupling::sampled_moments(times));
    if (const Timetable chosen = marginal_times(settings); chosen.slots() > 0)
        all.push_back(coupling::marginals(chosen, layout));
    return all;
}

}  // namespace parakin::setup
