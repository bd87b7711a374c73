#include "advice/accuracy/measured/verdict.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "advice/accuracy/measured/finer_grids.hpp"

namespace parakin::advice {
namespace {

// "under 0.1%", "about 2.4%", "about 61%", "over 100%"
std::string percent(double error) {
    if (error < 0.001) return "under 0.1%";
    return error < 0.995 ? fmt::format("about {:.2g}%", 100 * error) : "over 100%";
}

bool varies_along(int axis, const Readings& readings) {
    constexpr double round_off = 1e-10;
    const std::size_t columns = readings.faces()[0].size() - 1, last = readings.times() - 1;
    for (std::size_t field = 0; field <= temperature_field; ++field) {
        const Values& values = readings.at(last, field);
        for (std::size_t i = 0; i < values.size(); ++i) {
            const std::size_t first = axis == 0 ? i - i % columns : i % columns;
            if (std::abs(values[i] - values[first]) > round_off * (1 + std::abs(values[i])))
                return true;
        }
    }
    return false;
}

}  // namespace

std::string describe_accuracy(const Settings& settings, const std::vector<Estimate>& estimates) {
    const Estimate& worst = worst_of(estimates, &Estimate::total);
    if (worst.total < 0.001) return "the estimated errors are all under 0.1%";
    return fmt::format("the largest estimated error is {}, in {}: {}", percent(worst.total),
                       worst.quantity,
                       settings.has_kinetic_solver()
                           ? fmt::format("{} due to the cells, and {} to the velocity nodes",
                                         percent(worst.space), percent(worst.velocity))
                           : "it is due to the cells");
}

// Rays are smeared by the cells, so too few nodes also show as an error due to space. The lesser
// cause counts only if it is too large for that.
std::optional<std::string> check_errors(const setup::Case& run, const Companions& companions,
                                        const Readings& readings,
                                        const std::vector<Estimate>& estimates) {
    if (worst_of(estimates, &Estimate::total).total <= tolerated_error) return std::nullopt;
    const Estimate& in_space = worst_of(estimates, &Estimate::space);
    const Estimate& in_velocity = worst_of(estimates, &Estimate::velocity);
    const bool blames_nodes = in_velocity.velocity > in_space.space;
    const bool needs_cells =
        !blames_nodes || in_space.space > std::max(tolerated_error / 2, in_velocity.velocity / 2);
    const bool needs_nodes = blames_nodes || in_velocity.velocity > tolerated_error / 2;

    const double advised_error = tolerated_error / (needs_cells && needs_nodes ? 3 : 2);
    std::vector<std::string> causes, changes;
    if (needs_cells) {
        causes.push_back(fmt::format(
            "the {}, and put an error of {} into {}",
            run.settings.space.cells() > 1 ? "cells are too coarse" : "steps are too long",
            percent(in_space.space), in_space.quantity));
        changes = finer_cells(run, in_space.space / advised_error, in_space.order);
    } else if (in_space.space > advised_error / 3) {
        // The slow molecules that more nodes bring need the second order, if the run lacks it.
        changes = finer_cells(run, 1, in_space.order);
    }
    if (needs_nodes) {
        causes.insert(blames_nodes ? causes.begin() : causes.end(),
                      fmt::format("the velocity nodes are too few, and put an error of {} into {}",
                                  percent(in_velocity.velocity), in_velocity.quantity));
        const std::vector<std::string> of_nodes =
            finer_nodes(run.settings, readings, companions.velocity_axes(),
                        in_velocity.velocity / advised_error);
        changes.insert(changes.end(), of_nodes.begin(), of_nodes.end());
    }
    const SpaceSettings& space = run.settings.space;
    const bool may_grade = needs_cells && in_space.space > 3 * tolerated_error &&
                           !space.is_graded(0) && !space.is_graded(1) &&
                           std::ranges::any_of(space.ends(), &BoundarySettings::is_wall);
    return fmt::format(
        "{}: {}.{} Set {}",
        run.settings.source.locate(blames_nodes ? "velocity.cells" : "space.cells"),
        fmt::join(causes, "; besides, "),
        may_grade ? " If space.spacing grades the cells towards the walls, fewer than these may do."
                  : "",
        fmt::join(changes, " and "));
}

std::optional<std::string> check_fewest_cells(const Settings& settings,
                                              const Companions& companions,
                                              const Readings& readings) {
    const SpaceSettings& space = settings.space;
    std::vector<char> names;
    std::vector<int> advised;
    for (int a = 0; a < space.dimensions(); ++a) {
        const auto acts = [&](int side) {
            const BoundaryType type = space.side(2 * a + side).type;
            return type != BoundaryType::periodic && type != BoundaryType::specular &&
                   type != BoundaryType::outflow;
        };
        const int cells = space.along(a).cells;
        const bool is_short =
            !companions.measures_along(a) && (acts(0) || acts(1) || varies_along(a, readings));
        if (is_short) names.push_back("xy"[a]);
        advised.push_back(is_short ? fewest_advised_cells : cells);
    }
    if (names.empty()) return std::nullopt;
    return fmt::format(
        "{}: the grid is too coarse to halve along {}, so the error due to its cells is unknown, "
        "and may be large. Set space.cells to {}",
        settings.source.locate("space.cells"), fmt::join(names, " and "), cells_value(advised));
}

}  // namespace parakin::advice
