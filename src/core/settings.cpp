#include "parakin/core/settings.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <tuple>

#include "core/spacing.hpp"

namespace parakin {
namespace {

double value_at(const std::optional<Formula>& timed, double number, const Variables& at) {
    return timed ? (*timed)(at) : number;
}

// A program may change the settings at any time, so the faces are cached with all their inputs.
// The spacing's value at one place tells apart two functions that a program gave the same text.
const std::vector<double>& remembered_faces(const SpaceSettings& space, int a) {
    struct Memory {
        std::tuple<Axis, std::string, double> origin;
        std::vector<double> faces;
    };
    thread_local std::array<Memory, 2> memories;
    const Axis& extent = space.along(a);
    const auto spacing = [&](double place) { return space.spacing[a]({.x = place, .y = place}); };
    const double sample = spacing(std::lerp(extent.lower, extent.upper, std::numbers::inv_pi));
    const auto origin = std::tie(extent, space.spacing[a].text(), sample);
    if (memories[a].origin != origin)
        memories[a] = {origin, graded_faces(extent, spacing, "xy"[a])};
    return memories[a].faces;
}

double centre_along(const SpaceSettings& space, int a, int i) {
    if (!space.is_graded(a)) return space.along(a).centre(i);
    const std::vector<double>& faces = remembered_faces(space, a);
    return 0.5 * (faces[i] + faces[i + 1]);
}

}  // namespace

double PoissonSettings::potential_at(int side, double time) const {
    return value_at(timed_potential[side], potential[side], {.t = time});
}

bool BoundarySettings::changes() const {
    const auto& [ux, uy, uz] = timed.velocity;
    return timed.density || ux || uy || uz || timed.temperature || timed.pressure;
}

Primitive BoundarySettings::gas_at(double time, double x, double y) const {
    const Variables at{.x = x, .t = time, .y = y};
    Primitive now{value_at(timed.density, gas.density, at),
                  {},
                  value_at(timed.temperature, gas.temperature, at)};
    for (int a = 0; a < 3; ++a) now.velocity[a] = value_at(timed.velocity[a], gas.velocity[a], at);
    if (type == BoundaryType::diffuse) now.density = gas.density;
    if (type == BoundaryType::pressure)
        now = {value_at(timed.pressure, pressure, at) / now.temperature, {}, now.temperature};
    return now;
}

bool BoundarySettings::moves(int axis) const {
    return timed.velocity[axis] || gas.velocity[axis] != 0;
}

double BoundarySettings::absorbed() const {
    if (type == BoundaryType::evaporating) return condensation;
    return type == BoundaryType::inflow || type == BoundaryType::pressure ? 1 : 0;
}

std::vector<double> SpaceSettings::faces(int a) const {
    if (is_graded(a)) return remembered_faces(*this, a);
    const Axis& extent = along(a);
    std::vector<double> all(extent.cells + 1);
    for (int i = 0; i <= extent.cells; ++i)
        all[i] = std::lerp(extent.lower, extent.upper, 1.0 * i / extent.cells);
    return all;
}

std::vector<double> SpaceSettings::widths(int a) const {
    std::vector<double> all(along(a).cells, along(a).width());
    if (!is_graded(a)) return all;
    const std::vector<double>& edges = remembered_faces(*this, a);
    std::transform(edges.begin() + 1, edges.end(), edges.begin(), all.begin(), std::minus<>());
    return all;
}

Variables SpaceSettings::centre(int cell, double time) const {
    return {.x = centre_along(*this, 0, cell % axis.cells),
            .t = time,
            .y = y ? centre_along(*this, 1, cell / axis.cells) : 0};
}

std::vector<std::reference_wrapper<const BoundarySettings>> SpaceSettings::ends() const {
    std::vector<std::reference_wrapper<const BoundarySettings>> all(boundary.begin(),
                                                                    boundary.end());
    if (!y) return all;
    all.insert(all.end(), boundary_y.begin(), boundary_y.end());
    for (const SolidSettings& solid : solids) all.emplace_back(solid.wall);
    for (const auto& parts : earlier_parts) all.insert(all.end(), parts.begin(), parts.end());
    return all;
}

Primitive InitialPart::state(double x, double y) const {
    const Variables at{.x = x, .y = y};
    return {density(at), {velocity[0](at), velocity[1](at), velocity[2](at)}, temperature(at)};
}

std::string Source::locate(const std::string& key) const {
    const auto place = places.find(key);
    if (place != places.end()) return place->second + ": " + key;
    return file.empty() ? key : file + ": " + key;
}

}  // namespace parakin
