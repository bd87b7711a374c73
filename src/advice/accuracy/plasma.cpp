#include "advice/accuracy/plasma.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "advice/accuracy/advice.hpp"
#include "advice/accuracy/survey.hpp"
#include "core/limits.hpp"
#include "gas/extremes.hpp"
#include "setup/end_values.hpp"
#include "setup/ends.hpp"
#include "setup/model.hpp"

namespace parakin::advice {

double shortest_debye_length(const Settings& settings, std::span<const Moments> cells) {
    double shortest = std::numeric_limits<double>::infinity();
    const ModelSettings& model = settings.model;
    if (!model.poisson.enabled) return shortest;
    const double densest = largest_density(cells);
    const auto add = [&](const Primitive& state) {
        if (!is_physical(state) || is_thin(state.density, densest)) return;
        const double temperature = model.is_diffusive() ? 1 : state.temperature;
        shortest =
            std::min(shortest, model.poisson.debye_length * std::sqrt(temperature / state.density));
    };
    for (const Moments& cell : cells) add(primitive(cell));
    for (const BoundarySettings& end : settings.space.boundary) {
        if (end.absorbed() > 0) std::ranges::for_each(setup::sample_gases(settings, end), add);
    }
    return shortest;
}

std::optional<std::string> check_debye_length(const Settings& settings, double shortest) {
    const Axis& axis = settings.space.axis;
    if (!(axis.width() > shortest)) return std::nullopt;
    // The advice leaves room for the plasma to grow denser or colder.
    const double cells = std::ceil(2 * length(axis) / shortest);
    return fmt::format(
        "the Debye length, {:.3g}, is not resolved by cells of {:.3g}: the field and the sheaths "
        "will be wrong, and the grid can heat the plasma. {}",
        shortest, axis.width(),
        cells <= most_space_cells
            ? fmt::format("Set space.cells to {:.0f}", cells)
            : "No space.cells is enough: shorten space.range, or raise model.poisson.debye_length");
}

std::optional<std::string> check_plasma_period(const setup::Case& run,
                                               std::span<const Moments> initial) {
    const Settings& settings = run.settings;
    constexpr double tolerated_phase = 0.1;  // radians
    const ModelSettings& model = settings.model;
    if (!model.poisson.enabled || model.is_diffusive() || !settings.has_kinetic_solver())
        return std::nullopt;
    const field::Force force = setup::make_force(run, run.grid());
    field::Field field = force.initial();
    force.update(field, settings.time.start, initial);

    // A step turns the oscillation by z = ω Δt, and by z³/24 too much at order 1 or z³/6 at
    // order 2.
    const double angle = field.frequency * settings.time.duration();
    const double turn = field.frequency * setup::step_rule(settings).kinetic_limit(field);
    const double drift = angle * turn * turn / (settings.kinetic.order == 1 ? 24 : 6);
    if (!(drift > tolerated_phase)) return std::nullopt;
    constexpr double circle = 2 * std::numbers::pi;
    return fmt::format(
        "{}: the plasma period, {:.3g}, is not resolved by {:.0f} steps for a run of {:.0f} "
        "periods: "
        "the phase of an oscillation will drift by {:.2g} radians. Set time.fine_steps to {:.0f}",
        settings.source.locate("time.fine_steps"), circle / field.frequency, circle / turn,
        angle / circle, drift, std::ceil(angle / turn * std::sqrt(2 * drift / tolerated_phase)));
}

}  // namespace parakin::advice
