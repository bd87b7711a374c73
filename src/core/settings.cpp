#include "parakin/core/settings.hpp"

namespace parakin {

double ModelSettings::rate(double density, double temperature) const {
    if (viscosity_index) return density * std::pow(temperature, 1 - *viscosity_index);
    return collision_rate({.rho = density, .theta = temperature});
}

double ModelSettings::viscosity(const Primitive& state) const {
    return knudsen * state.density * state.temperature / rate(state.density, state.temperature);
}

double ModelSettings::conductivity(const Primitive& state) const {
    if (collisions == CollisionKind::bgk) return 2.5 * viscosity(state);
    return 2.5 * viscosity(state) / (collisions == CollisionKind::boltzmann ? 2.0 / 3 : prandtl);
}

Primitive InitialPart::state(double x) const {
    const Variables at{.x = x};
    return {density(at), {velocity[0](at), velocity[1](at), velocity[2](at)}, temperature(at)};
}

std::string Source::locate(const std::string& key) const {
    const auto place = places.find(key);
    if (place != places.end()) return place->second + ": " + key;
    return file.empty() ? key : file + ": " + key;
}

}  // namespace parakin
