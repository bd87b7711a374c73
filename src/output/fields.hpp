// The fields of a result: the primitive moments, and two that follow from them.
#pragma once

#include <array>
#include <cmath>
#include <string>

#include "gas/extremes.hpp"
#include "gas/gas.hpp"

namespace parakin::output {

inline constexpr std::array derived_names{"pressure", "mach"};
inline constexpr std::size_t field_count = moment_count + derived_names.size();

inline std::string field_name(std::size_t field) {
    return field < moment_count ? primitive_names[field] : derived_names[field - moment_count];
}

/// A gas without a temperature has the Mach number 0.
inline double field_value(const Primitive& gas, std::size_t field) {
    const auto& [density, u, temperature] = gas;
    if (field < moment_count) return std::array{density, u[0], u[1], u[2], temperature}[field];
    if (field == moment_count) return Gas::pressure(gas);
    return temperature <= 0 ? 0 : std::sqrt(dot(u, u)) / Gas::sound_speed(temperature);
}

/// In a cell that holds only the negative tails of its neighbours' f, θ means nothing. Nor does u,
/// unless the gas is a cold beam.
inline Primitive shown_gas(const Moments& moments, double densest) {
    const Primitive state = primitive(moments);
    if (is_physical(state) || !is_thin(state.density, densest)) return state;
    return {state.density, is_hypersonic(state) ? state.velocity : Vector3{}, 0};
}

}  // namespace parakin::output
