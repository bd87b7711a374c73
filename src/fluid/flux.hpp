// Numerical fluxes for the Euler equations, between two cells and at a wall.
#pragma once

#include <cmath>
#include <span>

#include "gas/gas.hpp"
#include "grid/end.hpp"

namespace parakin::fluid {

/// The speed of the gas along an axis, plus the speed of sound.
inline double fastest_wave(const Primitive& state, int axis = 0) {
    return std::abs(state.velocity[axis]) + Gas::sound_speed(state.temperature);
}

/// h: the flux of the moments that a Maxwellian carries along x.
Moments euler_flux(const Primitive& state);

/// The part of h that the velocities with vx > 0 carry.
Moments rightward_flux(const Primitive& state);

/// The states on the two sides of a face.
struct FaceStates {
    Primitive left;
    Primitive right;
};

/// H = ½ (h(left) + h(right)) − ½ S (V(right) − V(left)), where S is the fastest wave of both.
void rusanov_fluxes(std::span<const FaceStates> faces, std::span<Moments> fluxes);

/// What the left Maxwellian sends right and the right one sends left. This is the limit of the
/// upwind kinetic scheme as ε → 0, numerical diffusion included.
void kinetic_fluxes(std::span<const FaceStates> faces, std::span<Moments> fluxes);

struct Wall {
    double absorbed;
    grid::Accommodation accommodation;
    Primitive gas;
};

/// The flux along x that a kinetic wall on the left would have if the gas beside it were the
/// Maxwellian of `inside`. Every part of the flux but the pressure is multiplied by `factor`.
Moments wall_flux(Wall wall, Primitive inside, double factor);

}  // namespace parakin::fluid
