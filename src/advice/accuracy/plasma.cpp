// Whether the cells resolve the Debye length λ √(θ/ρ), and the steps the plasma period 2π λ/√ρ.
#include <fmt/format.h>

#include <cmath>
#include <numbers>
#include <tuple>

#include "advice/accuracy/checks.hpp"
#include "advice/accuracy/survey.hpp"
#include "core/limits.hpp"
#include "gas/extremes.hpp"
#include "setup/end_values.hpp"
#include "setup/model.hpp"

namespace parakin::advice {

std::optional<std::string> check_debye_length(const Settings& settings, const History& history) {
    const ModelSettings& model = settings.model;
    if (!model.poisson.enabled) return std::nullopt;
    const std::vector<double> widths = settings.space.widths();
    double shortest = HUGE_VAL, width = widths.front();  // of the cell that is resolved worst
    for (int n = 0; n < history.times; ++n) {
        const std::vector<Moments> cells = history.at(n);
        const double densest = largest_density(cells);
        const auto add = [&](const Primitive& state, double its_width) {
            if (!is_physical(state) || is_thin(state.density, densest)) return;
            const double temperature = model.is_diffusive() ? 1 : state.temperature;
            const double debye =
                model.poisson.debye_length * std::sqrt(temperature / state.density);
            if (debye / its_width < shortest / width)
                std::tie(shortest, width) = std::pair(debye, its_width);
        };
        for (std::size_t i = 0; i < cells.size(); ++i) add(primitive(cells[i]), widths[i]);
        for (int side = 0; side < 2; ++side) {
            const BoundarySettings& end = settings.space.boundary[side];
            if (end.absorbed() == 0) continue;
            for (const Primitive& gas : setup::sample_gases(settings, end))
                add(gas, side == 0 ? widths.front() : widths.back());
        }
    }
    if (!(width > shortest)) return std::nullopt;
    // The advice leaves room for the plasma to grow denser or colder.
    const Axis& axis = settings.space.axis;
    const double cells = std::ceil(2 * length(axis) / shortest * (width / axis.width()));
    return fmt::format(
        "the Debye length, {:.3g}, is not resolved by cells of {:.3g}: the field and the sheaths "
        "will be wrong, and the grid can heat the plasma. {}",
        shortest, width,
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
