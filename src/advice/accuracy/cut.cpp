#include "advice/accuracy/cut.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "advice/accuracy/survey.hpp"
#include "advice/cost/cost.hpp"
#include "gas/conserved.hpp"
#include "gas/gas.hpp"

namespace parakin::advice {
namespace {

// The checks know neither pressure ends nor adiabatic walls. To them the one is an inflow, and the
// other is as warm as the gas.
void simplify_ends(Cut& cut) {
    for (BoundarySettings& end : cut.settings.space.boundary) {
        if (end.adiabatic) end.gas.temperature = mean_state(cut.initial).temperature;
        if (end.type != BoundaryType::pressure) continue;
        end.gas = end.gas_at(cut.settings.time.start);
        end.type = BoundaryType::inflow;
    }
}

// A line that ends at a cut cell ends at the longest wall of that cell's volume.
grid::Face wall_at(const grid::Line& line, int side, const grid::Grid& grid) {
    if (line.faces[side].end != grid::Face::cut) return line.faces[side];
    const grid::CutCells& cut = grid.cut();
    const int volume = cut.faces()[cut.link_at(line.outermost(side), line.axis, side)].volume;
    return std::ranges::max(
               cut.faces_of(cut.volumes()[volume]), {},
               [](const grid::CutFace& each) { return each.face.is_end() ? each.face.area : 0; })
        .face;
}

// The end at a face, with formulas in t alone.
BoundarySettings end_at(const SpaceSettings& space, const grid::Grid& grid, const grid::Face& face,
                        const Cut& cut) {
    if (!face.is_end()) return {};
    BoundarySettings end = space.ends()[face.end];
    end.gas = turned(grid.gas_at(face, cut.settings.time.start), cut.axis);
    end.pressure = Gas::pressure(end.gas);
    end.accommodation = grid.accommodation_at(face).diffuse;
    end.varying_accommodation = end.varying_thermal_accommodation = end.where = std::nullopt;
    end.timed.velocity = cut.turned(end.timed.velocity);
    auto& [ux, uy, uz] = end.timed.velocity;
    if (face.body != 0 && end.is_wall()) {
        ux.reset();
        end.gas.velocity[0] = 0;
    }
    for (std::optional<Formula>* timed :
         {&end.timed.density, &ux, &uy, &uz, &end.timed.temperature, &end.timed.pressure}) {
        if (!*timed) continue;
        const auto there = [face, formula = **timed](const Variables& at) {
            return formula({.x = face.middle.x, .t = at.t, .y = face.middle.y});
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
        {end_at(settings.space, grid, wall_at(line, 0, grid), cut),
         end_at(settings.space, grid, wall_at(line, 1, grid), cut)}};
    if (line.faces[0].is_open() && line.faces[1].is_open())
        cut.settings.space.boundary.fill({BoundaryType::periodic});
    simplify_ends(cut);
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

// At order 1 the scheme's viscosity acts everywhere, so the mean width counts. At order 2 a thin
// layer lies at a wall, or else where the user has put the finest cells.
double telling_width(const Cut& cut, const grid::SpaceAxis& axis, int first) {
    const SpaceSettings& space = cut.settings.space;
    if (cut.settings.kinetic.order == 1) return space.axis.width();
    double width = axis.narrowest();
    if (is_diffuse_wall(space.boundary[0])) width = axis.width(first);
    if (is_diffuse_wall(space.boundary[1]))
        width = std::max(width, axis.width(first + cut.line_cells - 1));
    return width;
}

// A blend of the conserved moments would turn a difference of velocity into heat.
Moments between(const Primitive& a, const Primitive& b, double part) {
    Primitive gas{
        std::lerp(a.density, b.density, part), {}, std::lerp(a.temperature, b.temperature, part)};
    for (int c = 0; c < 3; ++c) gas.velocity[c] = std::lerp(a.velocity[c], b.velocity[c], part);
    return conserved(gas);
}

// `first` is the line's first cell on the axis. The initial data is interpolated.
Cut on_uniform_cells(Cut cut, const grid::SpaceAxis& axis, int first) {
    constexpr double most_cells = 1e5;
    if (axis.is_uniform()) return cut;
    for (int i = 0; i < cut.line_cells; ++i) cut.widths.push_back(axis.width(first + i));
    Axis& uniform = cut.settings.space.axis;
    const double wanted = std::round(length(uniform) / telling_width(cut, axis, first));
    uniform.cells = static_cast<int>(std::clamp(wanted, 1.0, most_cells));
    cut.settings.space.spacing = {1, 1};
    const std::vector<Moments> graded = std::exchange(cut.initial, {});
    const auto gas = [&, count = cut.line_cells](int i) {
        const bool wraps = cut.settings.space.periodic();
        return primitive(graded[wraps ? (i + count) % count : std::clamp(i, 0, count - 1)]);
    };
    double centre = axis.centre(first) - axis.gap(first);  // of the cell `below`
    for (int i = 0, below = -1; i < uniform.cells; ++i) {
        const double place = uniform.centre(i);
        for (; centre + axis.gap(first + below + 1) < place; ++below)
            centre += axis.gap(first + below + 1);
        const double part = (place - centre) / axis.gap(first + below + 1);
        cut.initial.push_back(between(gas(below), gas(below + 1), part));
    }
    return cut;
}

}  // namespace

std::string Cut::cells_value(double from, double to) const {
    std::vector<double> counts(all_cells.begin(), all_cells.end());
    counts[axis] = std::ceil(counts[axis] * to / from);
    const std::string list = fmt::format("{:.0f}", fmt::join(counts, ", "));
    return counts.size() == 1 ? list : "[" + list + "]";
}

// The scheme's viscosity goes as the cube of the width, and acts on the square of the gradient.
double Cut::coarseness(std::span<const double> profile) const {
    if (widths.empty()) return 1;
    const double own = settings.space.axis.width();
    double cubes = 0, weights = 0, upper_face = widths.front();
    for (std::size_t i = 1, cell = 0; i < profile.size(); ++i) {
        while (upper_face < i * own && cell + 1 < widths.size()) upper_face += widths[++cell];
        const double weight = std::pow(profile[i] - profile[i - 1], 2);
        cubes += weight * std::pow(widths[cell] / own, 3);
        weights += weight;
    }
    return weights > 0 ? std::cbrt(cubes / weights) : 1;
}

// The longest line in the middle, and at a quarter from each side.
std::vector<Cut> cuts_of(const setup::Case& run, std::span<const Moments> initial) {
    const Settings& settings = run.settings;
    const double steps = settings.time.slices * steps_per_slice(run);
    const double step = steps > 0 ? settings.time.duration() / steps : 0;
    const grid::Grid& grid = run.grid();
    if (!settings.space.y) {
        Cut whole{settings,    {initial.begin(), initial.end()}, step, 0, {grid.cells()},
                  grid.cells()};
        simplify_ends(whole);
        return {on_uniform_cells(whole, grid.axis(), 0)};
    }
    std::vector<Cut> cuts;
    for (int a = 0; a < 2; ++a) {
        for (const int quarters : {2, 1, 3}) {
            if (grid.lines().empty()) break;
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
