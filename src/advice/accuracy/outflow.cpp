// An outflow end copies the gas beside it, and knows nothing of what lies beyond. The copy is right
// for waves that pass out and for a supersonic stream, and wrong where the outside should have a
// say.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "advice/accuracy/checks.hpp"
#include "advice/accuracy/survey.hpp"
#include "gas/gas.hpp"
#include "setup/end_values.hpp"
#include "setup/initial.hpp"
#include "setup/space.hpp"

namespace parakin::advice {
namespace {

// One face of an outflow side, over the run. Fluxes count inwards.
struct Opening {
    grid::Face face;
    int cell;
    double first_flux = 0;
    /// The mass that has passed beyond what the initial gas would have carried.
    double surplus = 0;
    /// The surplus of a whole run at the least rate at which gas enters in the run's second half.
    double steady_intake = HUGE_VAL;
    Primitive gas{};  ///< the latest

    [[nodiscard]] double flux() const {
        return (face.side == 0 ? 1 : -1) * gas.density * gas.velocity[face.axis];
    }
    // Takes the gas at the end of the slice n. `extent` is the face's area times a slice's length.
    void follow(const Primitive& now, int n, int slices, double extent) {
        gas = now;
        if (n == 0) first_flux = flux();
        const double passed = std::abs(flux() - first_flux) * extent;
        surplus += passed;
        if (2 * n >= slices)
            steady_intake = std::min(steady_intake, flux() > 0 ? passed * slices : 0);
    }
    [[nodiscard]] bool is_slower_than(double mach) const {
        return std::hypot(gas.velocity[0], gas.velocity[1]) <
               mach * Gas::sound_speed(gas.temperature);
    }
};

std::vector<Opening> openings_of(const grid::Grid& grid) {
    std::vector<Opening> openings;
    for (const auto& [face, cell, number] : grid::end_faces(grid)) {
        if (grid.end(face.end).type == BoundaryType::outflow) openings.push_back({face, cell});
    }
    return openings;
}

bool should_be_steady(const Settings& settings, const Primitive& gas) {
    const auto feeds = [](const BoundarySettings& end) { return end.absorbed() > 0; };
    return !settings.follows_time() || settings.time.steady ||
           (!setup::is_driven(settings) && outlasts_sound(settings, gas) &&
            std::ranges::any_of(settings.space.ends(), feeds));
}

// 1% of the gas, or less for a weak flow.
double notable_mass(std::span<const Moments> cells, std::span<const double> volumes) {
    const Primitive gas = mean_state(cells, volumes);
    Variation variation;
    variation.add(cells);
    const double strength =
        std::max({variation.sound(gas), variation.shear(gas), variation.heat(gas)});
    return 0.01 * gas.density * std::reduce(volumes.begin(), volumes.end()) *
           std::clamp(strength, 1e-6, 1.0);
}

// The moments of a run from its initial data on, with the time between them.
struct Course {
    History history;
    double slice;
};

// A steady flow counts as one slice, in which sound crosses the domain and returns.
Course course_of(const setup::Case& run, const History& history) {
    const Settings& settings = run.settings;
    if (settings.follows_time()) return {history, settings.time.duration() / settings.time.slices};
    const auto at = [&](int n) { return n == 0 ? setup::initial_moments(run) : history.at(0); };
    return {
        {2, at},
        2 * length(settings.space.axis) / Gas::sound_speed(mean_state(history.at(0)).temperature)};
}

}  // namespace

// A stream that passes an end as it did at the start has not been disturbed there, and is right.
std::vector<std::string> check_outflows(const setup::Case& run, const History& result) {
    const Settings& settings = run.settings;
    const grid::Grid& grid = run.grid();
    std::vector<Opening> openings = openings_of(grid);
    if (openings.empty()) return {};
    const setup::GasCells gas_cells(grid);
    const auto [history, slice] = course_of(run, result);
    double notable = 0;
    std::vector<Moments> cells;
    for (int n = 0; n < history.times; ++n) {
        cells = history.at(n);
        if (n <= 1)
            notable = std::max(notable, notable_mass(gas_cells(cells), gas_cells.volumes()));
        for (Opening& opening : openings) {
            opening.follow(primitive(cells[opening.cell]), n, history.times - 1,
                           slice * opening.face.area);
        }
    }

    const bool is_steady =
        should_be_steady(settings, mean_state(gas_cells(cells), gas_cells.volumes()));
    // The steady solver may draw a slow stream out until the outflow chokes, at about Mach 1.
    const double least_mach = settings.follows_time() ? 1 : 1.2;
    std::vector<std::string> warnings;
    for (int side = 0; side < 2 * grid.dimensions(); ++side) {
        double entering = 0, subsonic = 0, supersonic = 0;
        for (const Opening& opening : openings) {
            if (2 * opening.face.axis + opening.face.side != side) continue;
            entering += opening.steady_intake;
            (opening.is_slower_than(least_mach) ? subsonic : supersonic) += opening.surplus;
        }
        const std::string key = settings.source.locate(setup::side_key(side));
        if (entering > notable) {
            warnings.push_back(fmt::format(
                "{}: gas keeps entering through this outflow, which makes it up as a copy of the "
                "gas inside. Give the gas beyond it as type: inflow, or make it a wall or a vacuum",
                key));
        } else if (is_steady && subsonic > std::max(notable, supersonic)) {
            warnings.push_back(fmt::format(
                "{}: the gas leaves this outflow below the speed of sound{}, so nothing holds its "
                "pressure there, and the stream slows down or drifts. Give the gas beyond it as "
                "type: inflow, which serves downstream too, or its pressure as type: pressure",
                key, settings.follows_time() ? "" : " or near it"));
        }
    }
    return warnings;
}

}  // namespace parakin::advice
