#include "parakin/core/settings.hpp"

namespace parakin {
namespace {

double value_at(const std::optional<Formula>& timed, double number, const Variables& at) {
    return timed ? (*timed)(at) : number;
}

}  // namespace

double PoissonSettings::potential_at(int side, double time) const {
    return value_at(timed_potential[side], potential[side], {.t = time});
}

bool BoundarySettings::changes() const {
    const auto& [ux, uy, uz] = timed.velocity;
    return timed.density || ux || uy || uz || timed.temperature;
}

Primitive BoundarySettings::gas_at(double time, double x, double y) const {
    const Variables at{.x = x, .t = time, .y = y};
    Primitive now{value_at(timed.density, gas.density, at),
                  {},
                  value_at(timed.temperature, gas.temperature, at)};
    for (int a = 0; a < 3; ++a) now.velocity[a] = value_at(timed.velocity[a], gas.velocity[a], at);
    if (type == BoundaryType::diffuse) now.density = gas.density;
    return now;
}

bool BoundarySettings::moves(int axis) const {
    return timed.velocity[axis] || gas.velocity[axis] != 0;
}

double BoundarySettings::absorbed() const {
    if (type == BoundaryType::evaporating) return condensation;
    return type == BoundaryType::inflow ? 1 : 0;
}

Variables SpaceSettings::centre(int cell, double time) const {
    return {
        .x = axis.centre(cell % axis.cells), .t = time, .y = y ? y->centre(cell / axis.cells) : 0};
}

int SpaceSettings::solid_at(const Variables& place) const {
    for (int body = 0; y && body < std::ssize(solids); ++body) {
        if (solids[body].where(place) != 0) return body + 1;
    }
    return 0;
}

std::vector<std::reference_wrapper<const BoundarySettings>> SpaceSettings::ends() const {
    std::vector<std::reference_wrapper<const BoundarySettings>> all(boundary.begin(),
                                                                    boundary.end());
    if (!y) return all;
    all.insert(all.end(), boundary_y.begin(), boundary_y.end());
    for (const SolidSettings& solid : solids) all.emplace_back(solid.wall);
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
