#include "setup/halts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <numbers>
#include <numeric>

#include "parakin/core/error.hpp"
#include "setup/ends.hpp"
#include "setup/initial.hpp"
#include "setup/model.hpp"
#include "setup/space.hpp"
#include "setup/time_scan.hpp"

namespace parakin::setup {
namespace {

struct TimedFormula {
    std::string key;
    const Formula* formula;
    int end = grid::Face::open;  ///< at whose faces it is evaluated; otherwise in the cells
};

std::vector<TimedFormula> timed_formulas(const Settings& settings) {
    std::vector<TimedFormula> all;
    for (const Formula& force : settings.model.force) all.push_back({"model.force", &force});
    for (const auto& potential : settings.model.poisson.timed_potential) {
        if (potential && settings.model.poisson.enabled)
            all.push_back({"model.poisson.potential", &*potential});
    }
    const auto ends = settings.space.ends();
    for (int number = 0; number < std::ssize(ends); ++number) {
        const BoundarySettings& end = ends[number];
        const auto add = [&](const char* name, const std::optional<Formula>& formula) {
            if (formula && emits(end))
                all.push_back({end_key(settings.space, number) + name, &*formula, number});
        };
        add(".density", end.timed.density);
        for (const auto& component : end.timed.velocity) add(".velocity", component);
        add(".temperature", end.timed.temperature);
        add(".pressure", end.timed.pressure);
    }
    std::erase_if(all, [](const TimedFormula& timed) {
        return !timed.formula->uses_time() || !timed.formula->has_bounds();
    });
    return all;
}

std::vector<Variables> places_of(const TimedFormula& timed, const grid::Grid& grid) {
    if (!timed.formula->uses_place()) return {Variables()};
    std::vector<Variables> places;
    for (int cell = 0; timed.end == grid::Face::open && cell < grid.cells(); ++cell) {
        if (grid.is_solved(cell)) places.push_back(grid.centre(cell, 0));
    }
    for (const auto& [face, cell, number] : grid::end_faces(grid)) {
        if (face.end == timed.end) places.push_back({.x = face.middle.x, .y = face.middle.y});
    }
    return places;
}

// On a large grid the work runs out before the places do. So they come in strides of the golden
// ratio, and those that have their turn are spread over all of them.
bool scan_places(TimeScan& scan, bool (TimeScan::*add)(const Formula&, const Variables&),
                 const Formula& formula, const std::vector<Variables>& places) {
    constexpr std::int64_t most_work = 500'000;
    const std::size_t count = places.size();
    auto stride = static_cast<std::size_t>(static_cast<double>(count) / std::numbers::phi);
    while (count > 0 && std::gcd(stride, count) != 1) ++stride;
    const std::int64_t begun = scan.work();
    // A place at which nothing happens takes one interval, and is free.
    for (std::int64_t n = 0; n < std::ssize(places) && scan.work() - begun - n < most_work; ++n) {
        if (!std::invoke(add, scan, formula, places[n * stride % count])) return false;
    }
    return true;
}

// The kinetic step without a force. A force only shortens the step.
double usual_step(const Settings& settings) {
    const StepRule steps = step_rule(settings);
    const ModelSettings& model = settings.model;
    const double stable = model.is_diffusive()
                              ? steps.diffusive_limit({}, model.knudsen, gas_of(model).rate(1, 1))
                              : steps.kinetic_limit({});
    const double between_outputs =
        settings.time.duration() / (1.0 * settings.time.slices * settings.output.samples);
    return stable > 0 ? std::min(stable, between_outputs) : between_outputs;
}

}  // namespace

// A first-order step holds a formula at its value at the start, and so must be shorter.
Halts find_halts(const Case& run) {
    const Settings& settings = run.settings;
    const std::vector<TimedFormula> formulas = timed_formulas(settings);
    if (formulas.empty() || !settings.follows_time()) return {};
    const grid::Grid& grid = run.grid();
    // A run that goes on from a saved state must not take the tail of a past pulse for a new one.
    const TimeSettings& time = settings.time;
    const double origin = has_saved_start(settings) ? std::min(time.start, 0.0) : time.start;
    TimeScan scan({origin, time.start, time.end, usual_step(settings),
                   settings.kinetic.order == 1 ? 0.01 : 0.05});
    for (const TimedFormula& timed : formulas) {
        const std::vector<Variables> places = places_of(timed, grid);
        const std::string key = settings.source.locate(timed.key);
        if (!scan_places(scan, &TimeScan::add_jumps, *timed.formula, places)) {
            throw InputError(fmt::format(
                "{}: jumps more than {} times, and the steps must end on each; shorten the run, "
                "and go on from its output.state",
                key, TimeScan::most_halts));
        }
        if (!scan_places(scan, &TimeScan::add_pulses, *timed.formula, places)) {
            throw InputError(fmt::format(
                "{}: changes so fast that over {} steps would have to be shortened to follow it; "
                "raise time.fine_steps, which shortens them all",
                key, TimeScan::most_halts));
        }
    }
    return scan.halts();
}

}  // namespace parakin::setup
