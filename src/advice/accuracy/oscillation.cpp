// Whether the cells resolve what a driven end does to the gas.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "advice/accuracy/advice.hpp"
#include "advice/accuracy/checks.hpp"
#include "advice/accuracy/survey.hpp"
#include "setup/end_values.hpp"
#include "setup/ends.hpp"

namespace parakin::advice {
namespace {

// ω of a sine with the same ratio of curvature to swing. Medians leave jumps out, and a ramp has
// none.
double frequency_of(const Formula& formula, const std::vector<double>& times, double step) {
    std::vector<double> values, bends;
    for (const double t : times) {
        const double bend =
            formula({.t = t + step}) - 2 * formula({.t = t + 0.5 * step}) + formula({.t = t});
        values.push_back(formula({.t = t}));
        bends.push_back(std::isfinite(bend) ? std::abs(bend) * 4 / (step * step) : 0);
    }
    const auto [least, most] = std::ranges::minmax(values);
    const auto middle = bends.begin() + std::ssize(bends) / 2;
    std::ranges::nth_element(bends, middle);
    return most > least ? std::sqrt(2 * std::numbers::sqrt2 * *middle / (most - least)) : 0;
}

double fastest_drive(const Settings& settings, double step) {
    std::vector formulas(settings.model.poisson.timed_potential.begin(),
                         settings.model.poisson.timed_potential.end());
    for (const BoundarySettings& end : settings.space.boundary) {
        if (!setup::emits(end)) continue;
        formulas.insert(formulas.end(), end.timed.velocity.begin(), end.timed.velocity.end());
        formulas.insert(formulas.end(), {end.timed.density, end.timed.temperature});
    }
    const std::vector<double> times = setup::sample_times(settings);
    double fastest = 0;
    for (const std::optional<Formula>& formula : formulas) {
        if (formula) fastest = std::max(fastest, frequency_of(*formula, times, 0.01 * step));
    }
    return fastest;
}

}  // namespace

// Both orders turn an oscillation wrongly by a few percent at these counts of cells for each
// radian.
std::optional<std::string> check_oscillation(const Cut& cut) {
    const Settings& settings = cut.settings;
    const std::span<const Moments> initial = cut.initial;
    if (!setup::has_driven_end(settings) || !settings.has_kinetic_solver()) return std::nullopt;
    const double per_radian = settings.kinetic.order == 1 ? 10 : 2;
    const double frequency = fastest_drive(settings, cut.step);

    // Molecules carry a drive √θ/ω deep, and diffusion √(2D/ω) if that is less.
    const Primitive gas = mean_state(initial);
    double depth = is_physical(gas) ? std::sqrt(gas.temperature) / frequency : HUGE_VAL;
    const auto shears_or_heats = [](const BoundarySettings& end) {
        return end.is_wall() &&
               (end.timed.velocity[1] || end.timed.velocity[2] || end.timed.temperature);
    };
    const bool drives_layer = std::ranges::any_of(settings.space.boundary, shears_or_heats);
    if (is_physical(gas) && settings.model.collisions != CollisionKind::none && drives_layer)
        depth = std::min(
            depth, std::sqrt(2 * diffusivity(settings.model, gas, Carried::momentum) / frequency));
    const double cells =
        settings.model.is_diffusive() ? 0 : per_radian * length(settings.space.axis) / depth;

    // A layer stays at its wall, but sound crosses the widest of graded cells too.
    const double given = drives_layer || cut.widths.empty()
                             ? settings.space.axis.cells
                             : length(settings.space.axis) / std::ranges::max(cut.widths);
    if (cells <= given) return std::nullopt;
    return fmt::format(
        "{}: an end swings with a period of about {:.2g}, and the grid does not resolve "
        "its wave, so the amplitude and the phase will be wrong. {}",
        settings.source.locate("space.boundary"), 2 * std::numbers::pi / frequency,
        set_keys({"space.cells to " + cut.cells_value(given, std::ceil(1.5 * cells))}));
}

}  // namespace parakin::advice
