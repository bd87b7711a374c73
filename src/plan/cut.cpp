#include "plan/cut.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "plan/cost.hpp"
#include "setup/ends.hpp"

namespace parakin::plan {
namespace {

// The end at a face, with formulas in t alone.
BoundarySettings end_at(const mesh::Mesh& mesh, const mesh::Face& face, const Cut& cut) {
    if (!face.is_end()) return {};
    BoundarySettings end = mesh.end(face.end);
    end.gas = mesh::turned(mesh.gas_at(face, cut.settings.time.start), face.axis);
    end.timed.velocity = cut.turned(end.timed.velocity);
    auto& [ux, uy, uz] = end.timed.velocity;
    if (face.end >= mesh::Mesh::first_body) ux.reset();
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

Cut cut_along(const mesh::Line& line, const mesh::Mesh& mesh, const Settings& settings,
              std::span<const Moments> initial) {
    const int a = line.axis;
    Cut cut{settings, {}, a, {mesh.axis(0).cells, mesh.axis(1).cells}};
    for (int i = 0; i < line.count; ++i) cut.initial.push_back(mesh::turned(initial[line[i]], a));

    const double lower = mesh.axis(a).lower + line.start[a] * mesh.spacing(a);
    cut.settings.space = {{lower, lower + line.count * mesh.spacing(a), line.count},
                          {end_at(mesh, line.faces[0], cut), end_at(mesh, line.faces[1], cut)}};
    if (!line.faces[0].is_end() && !line.faces[1].is_end())
        cut.settings.space.boundary.fill({BoundaryType::periodic});
    cut.settings.velocity.axes = cut.turned(settings.velocity.axes);
    cut.settings.model.force = cut.turned(settings.model.force);
    for (Formula& force : cut.settings.model.force) {
        const auto on_line = [force, a, place = mesh.centre(line.first, 0)](const Variables& at) {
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
std::vector<Cut> cuts_of(const Settings& settings, std::span<const Moments> initial) {
    if (!settings.space.y) return {{settings, {initial.begin(), initial.end()}}};
    const mesh::Mesh mesh = setup::make_mesh(settings.space);
    const double steps = std::min(1e9, settings.time.slices * steps_per_slice(settings));
    std::vector<Cut> cuts;
    for (int a = 0; a < 2; ++a) {
        for (const int quarters : {2, 1, 3}) {
            const int across = mesh.axis(1 - a).cells * quarters / 4;
            const auto length = [&](const mesh::Line& line) {
                return line.axis == a && line.start[1 - a] == across ? line.count : 0;
            };
            const mesh::Line longest = std::ranges::max(mesh.lines(), {}, length);
            if (length(longest) == 0) continue;
            cuts.push_back(cut_along(longest, mesh, settings, initial));
            cuts.back().settings.time.fine_steps = static_cast<int>(steps);
        }
    }
    return cuts;
}

}  // namespace parakin::plan
