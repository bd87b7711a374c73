// The list of the moments that collisions conserve: how many there are, what a result calls them,
// and how they change when the axes are mirrored or exchanged.
#pragma once

#include <array>
#include <span>
#include <type_traits>
#include <utility>

#include "parakin/core/moments.hpp"

namespace parakin {

/// The names of the members of Primitive, and of the fluxes of the members of Moments.
inline constexpr std::array primitive_names{"density", "velocity_x", "velocity_y", "velocity_z",
                                            "temperature"};
inline constexpr std::array flux_names{"mass_flux", "momentum_flux_x", "momentum_flux_y",
                                       "momentum_flux_z", "energy_flux"};

inline constexpr std::size_t moment_count = flux_names.size();
static_assert(sizeof(Moments) == moment_count * sizeof(double) &&
              sizeof(Primitive) == primitive_names.size() * sizeof(double) &&
              std::is_standard_layout_v<Moments>);

/// Views values that hold nothing but Moments, end to end.
inline std::span<Moments> as_moments(std::span<double> values) {
    return {reinterpret_cast<Moments*>(values.data()), values.size() / moment_count};
}

inline std::span<const Moments> as_moments(std::span<const double> values) {
    return {reinterpret_cast<const Moments*>(values.data()), values.size() / moment_count};
}

/// The image of a gas in a wall across x.
inline Primitive mirrored(Primitive state) {
    state.velocity[0] = -state.velocity[0];
    return state;
}

inline Moments mirrored(Moments moments) {
    moments.momentum[0] = -moments.momentum[0];
    return moments;
}

/// For axis 1, exchanges the components along x and y, so that code written for x serves y too.
/// Turning twice gives the original.
inline Vector3 turned(Vector3 vector, int axis) {
    if (axis != 0) std::swap(vector[0], vector[1]);
    return vector;
}

inline Primitive turned(const Primitive& state, int axis) {
    return {state.density, turned(state.velocity, axis), state.temperature};
}

inline Moments turned(const Moments& moments, int axis) {
    return {moments.mass, turned(moments.momentum, axis), moments.energy};
}

}  // namespace parakin
