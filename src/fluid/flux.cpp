#include "fluid/flux.hpp"

#include <algorithm>
#include <numbers>
#include <utility>

#include "gas/conserved.hpp"

namespace parakin::fluid {
namespace {

// The parts of a Maxwellian's flux that the velocities of each sign carry.
struct Halves {
    Moments rightward;
    Moments leftward;
};

// The smaller half is taken directly. Taken as a difference, it would be a round-off error of
// either sign, which may be more than a thin neighbour holds.
[[gnu::always_inline]] inline Halves halves(const Primitive& state) {
    if (is_vacuum(state.density)) return {};
    if (state.velocity[0] <= 0) {
        const Moments rightward = rightward_flux(state);
        return {rightward, euler_flux(state) - rightward};
    }
    const Moments leftward = -1 * mirrored(rightward_flux(mirrored(state)));
    return {euler_flux(state) - leftward, leftward};
}

// The molecules of a Maxwellian carry 2θ each through a wall at rest.
double returned_temperature(const Wall& wall, const Moments& arriving) {
    if (wall.accommodation.thermal == 1 || !(arriving.mass > 0)) return wall.gas.temperature;
    const Vector3& u = wall.gas.velocity;
    const double brought =
        (arriving.energy - dot(u, arriving.momentum)) / arriving.mass + 0.5 * dot(u, u);
    return brought > 0 ? std::lerp(0.5 * brought, wall.gas.temperature, wall.accommodation.thermal)
                       : wall.gas.temperature;
}

}  // namespace

Moments euler_flux(const Primitive& state) {
    const double ux = state.velocity[0];
    const double pressure = Gas::pressure(state);
    return ux * conserved(state) + Moments{0, {pressure, 0, 0}, ux * pressure};
}

Moments rightward_flux(const Primitive& state) {
    const auto& [density, u, temperature] = state;
    if (is_vacuum(density)) return {};
    const double thermal_speed = std::sqrt(2 * temperature);
    const double s = u[0] / thermal_speed;
    const double share = 0.5 * std::erfc(-s);
    const double effusion = 0.5 * std::numbers::inv_sqrtpi * thermal_speed * std::exp(-s * s);
    const double mass = density * (u[0] * share + effusion);
    const double pressure = Gas::pressure(state) * share;
    return {
        mass,
        {mass * u[0] + pressure, mass * u[1], mass * u[2]},
        0.5 * (mass * (dot(u, u) + (Gas::degrees_of_freedom + 1) * temperature) + u[0] * pressure)};
}

void rusanov_fluxes(std::span<const FaceStates> faces, std::span<Moments> fluxes) {
    for (std::size_t i = 0; i < faces.size(); ++i) {
        const auto& [left, right] = faces[i];
        const double speed = std::max(fastest_wave(left), fastest_wave(right));
        fluxes[i] = 0.5 * (euler_flux(left) + euler_flux(right)) -
                    0.5 * speed * (conserved(right) - conserved(left));
    }
}

void kinetic_fluxes(std::span<const FaceStates> faces, std::span<Moments> fluxes) {
    Halves from_right;
    for (std::size_t i = 0; i < faces.size(); ++i) {
        const auto& [left, right] = faces[i];
        // A cell without a slope shows both its faces the same state.
        const Moments from_left =
            i > 0 && left == faces[i - 1].right ? from_right.rightward : halves(left).rightward;
        from_right = halves(right);
        fluxes[i] = from_left + from_right.leftward;
    }
}

Moments wall_flux(Wall wall, Primitive inside, double factor) {
    auto& [absorbed, accommodation, gas] = wall;
    const Moments carried = conserved(inside);
    const double speed = std::exchange(gas.velocity[0], 0);
    inside.velocity[0] -= speed;

    // The fluxes are in the wall's frame, and each is taken as if its gas ran to the right.
    const Moments arriving = rightward_flux(mirrored(inside)), emitted = rightward_flux(gas);
    const Moments diffuse = rightward_flux({1, gas.velocity, returned_temperature(wall, arriving)});
    const Moments returned = accommodation.diffuse * arriving.mass / diffuse.mass * diffuse +
                             (1 - accommodation.diffuse) * arriving;
    const Moments leaving = absorbed * emitted + (1 - absorbed) * returned;

    Moments flux = factor * (leaving - arriving);
    flux.mass = factor * absorbed * (emitted.mass - arriving.mass);
    flux.momentum[0] = leaving.momentum[0] + arriving.momentum[0];
    flux.energy += speed * flux.momentum[0];
    return flux + speed * carried;
}

}  // namespace parakin::fluid
