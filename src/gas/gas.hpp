// How often a gas collides, and the transport coefficients that follow.
#pragma once

#include <cmath>
#include <optional>

#include "parakin/core/formula.hpp"
#include "parakin/core/moments.hpp"

namespace parakin {

/// τ, from the viscosity index if there is one. `gas` is a Gas, or settings with its members.
template <class Properties>
double rate_of(const Properties& gas, double density, double temperature) {
    if (gas.viscosity_index) return density * std::pow(temperature, 1 - *gas.viscosity_index);
    return gas.collision_rate({.rho = density, .theta = temperature});
}

/// μ = ε ρθ / τ
template <class Properties>
double viscosity_of(const Properties& gas, const Primitive& state) {
    return gas.knudsen * state.density * state.temperature /
           rate_of(gas, state.density, state.temperature);
}

/// κ = (5/2) μ / Pr
inline double conductivity_of(double viscosity, double prandtl) {
    return 2.5 * viscosity / prandtl;
}

/// One object serves one thread at a time, as its formula does.
struct Gas {
    double knudsen = 0;
    double prandtl = 1;  ///< of the collision operator
    Formula collision_rate = 1;
    std::optional<double> viscosity_index;
};

}  // namespace parakin
