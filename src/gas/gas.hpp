// The laws of the gas: an ideal gas of molecules that only translate, in units where the gas
// constant is 1.
//
//   p = ρθ,   e = cv θ,   μ = ε p / τ,   κ = cp μ / Pr
#pragma once

#include <cmath>
#include <optional>

#include "parakin/core/formula.hpp"
#include "parakin/core/moments.hpp"

namespace parakin {

/// A Gas serves one thread at a time, as its formula does.
struct Gas {
    static constexpr double degrees_of_freedom = 3;
    /// The heat capacities of a unit of mass at constant volume and pressure, and their ratio γ.
    static constexpr double cv = degrees_of_freedom / 2;
    static constexpr double cp = cv + 1;
    static constexpr double adiabatic_index = cp / cv;
    /// The normal stress is σxx = −μ (along · ∂x ux + across · (∂y uy + ∂z uz)). These factors say
    /// that the gas has no bulk viscosity.
    static constexpr double normal_stress_along = 4.0 / 3;
    static constexpr double normal_stress_across = -2.0 / 3;

    [[nodiscard]] static double pressure(const Primitive& state) {
        return state.density * state.temperature;
    }
    [[nodiscard]] static double sound_speed(double temperature) {
        return std::sqrt(adiabatic_index * temperature);
    }

    /// The collision rate τ: ρ θ^(1−ω) with a viscosity index ω, and otherwise the formula's.
    [[nodiscard]] double rate(double density, double temperature) const {
        if (viscosity_index) return density * std::pow(temperature, 1 - *viscosity_index);
        return collision_rate({.rho = density, .theta = temperature});
    }

    struct Transport {
        double viscosity;     ///< μ
        double conductivity;  ///< κ
    };
    [[nodiscard]] Transport transport(const Primitive& state) const;

    double knudsen = 0;  ///< ε
    double prandtl = 1;  ///< of the collision operator
    Formula collision_rate = 1;
    std::optional<double> viscosity_index;
};

}  // namespace parakin
