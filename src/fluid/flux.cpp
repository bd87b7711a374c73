#include "parakin/fluid/flux.hpp"

#include <algorithm>
#include <numbers>

namespace parakin::fluid {

Moments euler_flux(const Primitive& state) {
    const double ux = state.velocity[0];
    const double pressure = state.density * state.temperature;
    return ux * conserved(state) + Moments{0, {pressure, 0, 0}, ux * pressure};
}

Moments rightward_flux(const Primitive& state) {
    const auto& [density, u, temperature] = state;
    const double thermal_speed = std::sqrt(2 * temperature);
    const double s = u[0] / thermal_speed;
    const double share = 0.5 * (1 + std::erf(s));
    const double effusion = 0.5 * std::numbers::inv_sqrtpi * thermal_speed * std::exp(-s * s);
    const double mass = density * (u[0] * share + effusion);
    const double pressure = density * temperature * share;
    return {mass,
            {mass * u[0] + pressure, mass * u[1], mass * u[2]},
            0.5 * (mass * (dot(u, u) + 4 * temperature) + u[0] * pressure)};
}

void rusanov_fluxes(std::span<const Primitive> states, std::span<Moments> faces) {
    for (std::size_t i = 0; i < faces.size(); ++i) {
        const Primitive& left = states[i];
        const Primitive& right = states[i + 1];
        const double speed = std::max(fastest_wave(left), fastest_wave(right));
        faces[i] = 0.5 * (euler_flux(left) + euler_flux(right)) -
                   0.5 * speed * (conserved(right) - conserved(left));
    }
}

void kinetic_fluxes(std::span<const Primitive> states, std::span<Moments> faces) {
    Moments from_left = rightward_flux(states[0]);
    for (std::size_t i = 0; i < faces.size(); ++i) {
        const Moments onward = rightward_flux(states[i + 1]);
        faces[i] = from_left + (euler_flux(states[i + 1]) - onward);
        from_left = onward;
    }
}

}  // namespace parakin::fluid
