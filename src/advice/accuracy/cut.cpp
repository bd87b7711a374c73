#include "advice/accuracy/cut.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "advice/cost/cost.hpp"
#include "gas/conserved.hpp"
#include "setup/ends.hpp"

namespace parakin::advice {
namespace {

// The end at a face, with formulas in t alone.
BoundarySettings end_at(const SpaceSettings& space, const grid::Grid& grid, const grid::Face& face,
                        const Cut& cut) {
    if (!face.is_end()) return {};
    BoundarySettings end = space.ends()[face.end];
    end.gas = parakin::turned(grid.gas_at(face, cut.settings.time.start), face.axis);
    end.timed.velocity = cut.turned(end.timed.velocity);
    auto& [ux, uy, uz] = end.timed.velocity;
    if (face.end >= grid::Grid::first_body) ux.reset();
    for (std::optional<Formula>* timed :
         {&end.timed.density, &ux, &uy, &uz, &end.timed.temperature}) {
        if (!*timed) continue;
        const auto there = [face, formula = **timed](const Variables& at) {
            return formula({.x = face.x, .t = at.t, .y = face.y});
        };
        *timed = (*timed)->uses_time() ? std::optional(Formula("", there, true)) : std::nullopt;
    }
    return end;
}

Cut cut_along(const grid::Line& line, const grid::Grid& grid, const Settings& settings,
              std::span<const Moments> initial) {
    const int a = line.axis;
    Cut cut{settings, {}, 0, a, {grid.axis(0).cells(), grid.axis(1).cells()}};
    for (int i = 0; i < line.count; ++i)
        cut.initial.push_back(parakin::turned(initial[line[i]], a));

    const grid::SpaceAxis& axis = grid.axis(a);
    cut.settings.space = {
        {axis.face(line.start[a]), axis.face(line.start[a] + line.count), line.count},
        {end_at(settings.space, grid, line.faces[0], cut),
         end_at(settings.space, grid, line.faces[1], cut)}};
    if (!line.faces[0].is_end() && !line.faces[1].is_end())
        cut.settings.space.boundary.fill({BoundaryType::periodic});
    cut.settings.velocity.axes = cut.turned(settings.velocity.axes);
    cut.settings.model.force = cut.turned(settings.model.force);
    for (Formula& force : cut.settings.model.force) {
        const auto on_line = [force, a, place = grid.centre(line.first, 0)](const Variables& at) {
            return force({.x = a == 0 ? at.x : place.x, .t = at.t, .y = a == 0 ? place.y : at.x});
        };
        if (!force.is_constant()) force = Formula("", on_line, force.uses_time());
    }
    return cut;
}

}  // namespace

std::string Cut::cells_value(double cells) const {
    if (all_cells.empty()) return fmt::format("{:.0f}", cells);
    std::vector<double> counts(all_cells.begin(), all_cells.end());
    counts[axis] = std::ceil(counts[axis] * cells / settings.space.axis.cells);
    return fmt::format("[{:.0f}]", fmt::join(counts, ", "));
}

// The longest line in the middle, and at a quarter from each side.
std::vector<Cut> cuts_of(const setup::Case& run, std::span<const Moments> initial) {
    const Settings& settings = run.settings;
    const double step = settings.time.duration() / (settings.time.slices * steps_per_slice(run));
    if (!settings.space.y) return {{settings, {initial.begin(), initial.end()}, step}};
    const grid::Grid& grid = run.grid();
    std::vector<Cut> cuts;
    for (int a = 0; a < 2; ++a) {
        for (const int quarters : {2, 1, 3}) {
            const int across = grid.axis(1 - a).cells() * quarters / 4;
            const auto length = [&](const grid::Line& line) {
                return line.axis == a && line.start[1 - a] == across ? line.count : 0;
            };
            const grid::Line longest = std::ranges::max(grid.lines(), {}, length);
            if (length(longest) == 0) continue;
            cuts.push_back(cut_along(longest, grid, settings, initial));
            cuts.back().step = step;
        }
    }
    return cuts;
}

}  // namespace parakin::advice
