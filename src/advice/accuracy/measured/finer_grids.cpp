#include "advice/accuracy/measured/finer_grids.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "advice/accuracy/measured/companions.hpp"
#include "advice/cost/cost.hpp"
#include "core/limits.hpp"
#include "core/stretch.hpp"
#include "setup/ends.hpp"
#include "setup/resolution.hpp"

namespace parakin::advice {
namespace {

// An estimate of over 100% says only that the answer is wrong.
constexpr double largest_factor = 100;

int even_count(double count, int most) {
    return static_cast<int>(std::min(2 * std::ceil(count / 2), 1.0 * most));
}

// A stretch crowds the nodes round v = 0. That is where f jumps, if the gas comes from a wall or an
// opening and is not swept along. A force along the axis would cross those nodes in tiny steps.
bool suits_stretch(const Settings& settings, const Readings& readings, int axis) {
    const SpaceSettings& space = settings.space;
    const ModelSettings& model = settings.model;
    const TimeSeries drift = std::abs(readings.mean(1 + axis));
    const bool is_slow = (drift / std::sqrt(readings.mean(temperature_field))).max() < 1.5;
    return setup::need_for_uniform_grid(settings) == nullptr && !model.poisson.enabled &&
           model.force[axis].is_zero() && is_slow &&
           std::ranges::any_of(space.ends(), setup::emits);
}

// The box is centred on v = 0. The flanks of the gas lose nodes to the middle, and must keep cells
// of 0.8 thermal speeds. A large error comes from the slowest molecules of a nearly free gas, and
// takes a strong stretch.
Axis stretched(const Axis& given, double temperature, double factor) {
    constexpr double widest = 0.8;
    const double reach = std::max(-given.lower, given.upper);
    Axis axis{-reach, reach, given.cells, std::max(given.stretch, factor > 10 ? 3.0 : 2.0)};
    const double for_flanks =
        width_for_gas(axis, 0, temperature) / (widest * std::sqrt(temperature));
    const double for_error = std::pow(factor, 0.25) * axis.width() / given.width();
    axis.cells = even_count(given.cells * std::max(for_flanks, for_error), most_velocity_cells);
    return axis;
}

}  // namespace

std::string cells_value(const std::vector<int>& cells) {
    return cells.size() == 1 ? std::to_string(cells[0])
                             : fmt::format("[{}]", fmt::join(cells, ", "));
}

// The second order leaves a third of the error at a front, and far less in a smooth flow.
std::vector<std::string> finer_cells(const setup::Case& run, double factor, double order) {
    const Settings& settings = run.settings;
    const SpaceSettings& space = settings.space;
    const bool is_kinetic = settings.has_kinetic_solver();
    std::vector<std::string> changes;
    factor = std::min(factor, largest_factor);
    if (run.order_in_space() == 1 && !settings.model.is_diffusive()) {
        changes.push_back(fmt::format("{}.order to 2", is_kinetic ? "kinetic" : "fluid"));
        factor /= 3;
        order = 2;
    }
    const double ratio = std::pow(factor, 1 / (factor > 10 ? 2 : std::min(order, 2.0)));
    if (ratio <= 1) return changes;

    const int most = static_cast<int>(std::pow(most_space_cells, 1.0 / space.dimensions()));
    std::vector<int> cells;
    for (int a = 0; a < space.dimensions(); ++a) {
        const int given = space.along(a).cells;
        const int finer = even_count(std::max<double>(ratio * given, fewest_advised_cells), most);
        cells.push_back(given < fewest_cells_to_halve ? given : std::max(given, finer));
    }
    if (cells[0] * (space.y ? cells[1] : 1) > space.cells()) {
        changes.push_back("space.cells to " + cells_value(cells));
    } else if (settings.follows_time()) {  // in a uniform gas, the error is that of the steps
        const double steps = steps_per_slice(run) * settings.time.slices;
        changes.push_back(fmt::format("time.fine_steps to {:.0f}", std::ceil(ratio * steps)));
    }
    return changes;
}

std::vector<std::string> finer_nodes(const Settings& settings, const Readings& readings,
                                     const std::vector<int>& axes, double factor) {
    constexpr double order = 1.5;  // that of rays is lower than the sums' own
    factor = std::min(factor, largest_factor);
    std::array<Axis, 3> advised = settings.velocity.axes;
    for (const int a : axes) {
        Axis uniform = advised[a];
        uniform.cells =
            even_count(uniform.cells * std::pow(factor, 1 / order), most_velocity_cells);
        const Axis crowded = stretched(advised[a], readings.mean(temperature_field).min(), factor);
        const bool is_cheaper =
            crowded.cells < uniform.cells && suits_stretch(settings, readings, a);
        advised[a] = is_cheaper ? crowded : uniform;
    }
    std::vector<std::string> changes;
    const auto change = [&](const char* key, auto value_of) {
        const auto list = [&](const std::array<Axis, 3>& of) {
            return fmt::format("[{}, {}, {}]", value_of(of[0]), value_of(of[1]), value_of(of[2]));
        };
        if (list(advised) != list(settings.velocity.axes))
            changes.push_back(fmt::format("velocity.{} to {}", key, list(advised)));
    };
    change("range",
           [](const Axis& axis) { return fmt::format("[{:g}, {:g}]", axis.lower, axis.upper); });
    change("cells", [](const Axis& axis) { return axis.cells; });
    change("stretch", [](const Axis& axis) { return axis.stretch; });
    return changes;
}

}  // namespace parakin::advice
