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

void rusanov_fluxes(std::span<const Sides> faces, std::span<Moments> fluxes) {
    for (std::size_t i = 0; i < faces.size(); ++i) {
        const auto& [left, right] = faces[i];
        const double speed = std::max(fastest_wave(left), fastest_wave(right));
        fluxes[i] = 0.5 * (euler_flux(left) + euler_flux(right)) -
                    0.5 * speed * (conserved(right) - conserved(left));
    }
}

void kinetic_fluxes(std::span<const Sides> faces, std::span<Moments> fluxes) {
    Moments onward;
    for (std::size_t i = 0; i < faces.size(); ++i) {
        const auto& [left, right] = faces[i];
        // A cell without a slope shows both its faces the same state.
        const Moments from_left =
            i > 0 && left == faces[i - 1].right ? onward : rightward_flux(left);
        onward = rightward_flux(right);
        fluxes[i] = from_left + (euler_flux(right) - onward);
    }
}

}  // namespace parakin::fluid
