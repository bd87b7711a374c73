#include "setup/outputs.hpp"

#include <cmath>

namespace parakin::setup {
namespace {

// For each time, the number of the interval that ends at it, when the run has so many equal ones.
std::set<int> numbers_of(const std::vector<double>& times, const TimeSettings& clock,
                         int intervals) {
    std::set<int> numbers;
    for (const double time : times)
        numbers.insert(
            static_cast<int>(std::lround((time - clock.start) / clock.duration() * intervals)));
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
                                                   kinetic::Propagator* propagator) {
    const Timetable times = output_times(settings);
    std::vector<coupling::Diagnostic> all;
    if (propagator != nullptr) {
        all = coupling::surface_fluxes(times, grid, *propagator);
        all.insert(all.begin(), coupling::profiles(times, layout));
    }
    if (times.samples() > 1) all.push_back(coupling::sampled_moments(times));
    if (const Timetable chosen = marginal_times(settings); chosen.slots() > 0)
        all.push_back(coupling::marginals(chosen, layout));
    return all;
}

}  // namespace parakin::setup
