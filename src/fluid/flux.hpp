// Numerical fluxes for the Euler equations.
#pragma once

#include <cmath>
#include <span>

#include "gas/gas.hpp"

namespace parakin::fluid {

/// |ux| plus the speed of sound.
inline double fastest_wave(const Primitive& state) {
    return std::abs(state.velocity[0]) + Gas::sound_speed(state.temperature);
}

/// h: the flux of the moments that a Maxwellian carries along x.
Moments euler_flux(const Primitive& state);

/// The part of h that the velocities with vx > 0 carry.
Moments rightward_flux(const Primitive& state);

/// The states on the two sides of a face.
struct Sides {
    Primitive left;
    Primitive right;
};

/// H = ½ (h(left) + h(right)) − ½ S (V(right) − V(left)), where S is the faster of their waves.
void rusanov_fluxes(std::span<const Sides> faces, std::span<Moments> fluxes);

/// What the left Maxwellian sends right and the right one sends left: the limit of the upwind
/// kinetic scheme as ε → 0, numerical diffusion included.
void kinetic_fluxes(std::span<const Sides> faces, std::span<Moments> fluxes);

}  // namespace parakin::fluid
