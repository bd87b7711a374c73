#include "advice/accuracy/cut.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "advice/accuracy/survey.hpp"
#include "advice/cost/cost.hpp"
#include "gas/conserved.hpp"

namespace parakin::advice {
namespace {

// The end at a face, with formulas in t alone.
BoundarySettings end_at(const SpaceSettings& space, const grid::Grid& grid, const grid::Face& face,
                        const Cut& cut) {
    if (!face.is_end()) return {};
    BoundarySettings end = space.ends()[face.end];
    end.gas = turned(grid.gas_at(face, cut.settings.time.start), face.axis);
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
    Cut cut{settings, {}, 0, a, {grid.axis(0).cells(), grid.axis(1).cells()}, line.count};
    for (int i = 0; i < line.count; ++i) cut.initial.push_back(turned(initial[line[i]], a));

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

// At order 1 the scheme's viscosity acts everywhere, so the mean width counts. At order 2 the error
// is made at the walls, or else where the user has put the finest cells.
double telling_width(const Cut& cut, const grid::SpaceAxis& axis, int first) {
    const SpaceSettings& space = cut.settings.space;
    if (cut.settings.kinetic.order == 1) return space.axis.width();
    double width = axis.narrowest();
    if (is_diffuse_wall(space.boundary[0])) width = axis.width(first);
    if (is_diffuse_wall(space.boundary[1]))
        width = std::max(width, axis.width(first + cut.line_cells - 1));
    return width;
}

// `first` is the line's first cell on the axis. The initial data is interpolated.
Cut on_uniform_cells(Cut cut, const grid::SpaceAxis& axis, int first) {
    constexpr double most_cells = 1e5;
    if (axis.is_uniform()) return cut;
    Axis& uniform = cut.settings.space.axis;
    const double wanted = std::round(length(uniform) / telling_width(cut, axis, first));
    uniform.cells = static_cast<int>(std::clamp(wanted, 1.0, most_cells));
    cut.settings.space.spacing = {1, 1};
    const std::vector<Moments> graded = std::exchange(cut.initial, {});
    for (int i = 0, below = 0; i < uniform.cells; ++i) {
        const double place = uniform.centre(i);
        while (below + 1 < cut.line_cells && axis.centre(first + below + 1) < place) ++below;
        const int above = std::min(below + 1, cut.line_cells - 1);
        const double part =
            std::clamp((place - axis.centre(first + below)) / axis.gap(first + above), 0.0, 1.0);
        cut.initial.push_back(graded[below] + part * (graded[above] - graded[below]));
    }
    return cut;
}

}  // namespace

std::string Cut::cells_value(double cells) const {
    std::vector<double> counts(all_cells.begin(), all_cells.end());
    counts[axis] = std::ceil(counts[axis] * cells / settings.space.axis.cells);
    const std::string list = fmt::format("{:.0f}", fmt::join(counts, ", "));
    return counts.size() == 1 ? list : "[" + list + "]";
}

// The longest line in the middle, and at a quarter from each side.
std::vector<Cut> cuts_of(const setup::Case& run, std::span<const Moments> initial) {
    const Settings& settings = run.settings;
    const double step = settings.time.duration() / (settings.time.slices * steps_per_slice(run));
    const grid::Grid& grid = run.grid();
    if (!settings.space.y) {
        const Cut whole{settings,    {initial.begin(), initial.end()}, step, 0, {grid.cells()},
                        grid.cells()};
        return {on_uniform_cells(whole, grid.axis(), 0)};
    }
    std::vector<Cut> cuts;
    for (int a = 0; a < 2; ++a) {
        for (const int quarters : {2, 1, 3}) {
            const int across = grid.axis(1 - a).cells() * quarters / 4;
            const auto length = [&](const grid::Line& line) {
                return line.axis == a && line.start[1 - a] == across ? line.count : 0;
            };
            const grid::Line longest = std::ranges::max(grid.lines(), {}, length);
            if (length(longest) == 0) continue;
            cuts.push_back(on_uniform_cells(cut_along(longest, grid, settings, initial),
                                            grid.axis(a), longest.start[a]));
            cuts.back().step = step;
        }
    }
    return cuts;
}

}  // namespace parakin::advice
