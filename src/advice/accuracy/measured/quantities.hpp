// What users report of a result, and so what its check judges: the fields, the fluxes through the
// sides, and the loads on the bodies.
#pragma once

#include <string>
#include <vector>

#include "parakin/core/settings.hpp"

namespace parakin::advice {

struct Quantity {
    /// The fields come first, with a value in each cell. A flux has one for each cell along its
    /// side, and a load has a single one.
    enum class Kind {
        density,
        velocity,
        temperature,
        pressure,
        stress,
        heat_flux,
        mass_flux,
        momentum_flux,
        energy_flux,
        force,
        torque,
        heat
    };

    std::string name;
    std::string dataset;
    Kind kind;
    int axis = 0;    ///< of a component of the velocity, the momentum flux or the force
    int number = 0;  ///< of a flux's side or a load's body, from 0

    [[nodiscard]] bool is_field() const { return kind < Kind::mass_flux; }
    [[nodiscard]] bool is_load() const { return kind >= Kind::force; }
    [[nodiscard]] bool is_flux() const { return !is_field() && !is_load(); }
    /// Whether the value is a mean over the mass, and not over the volume.
    [[nodiscard]] bool is_by_mass() const {
        return kind == Kind::velocity || kind == Kind::temperature;
    }
    /// Whether the value is mostly a level, of which only the variation is due to the flow.
    [[nodiscard]] bool has_level() const {
        return kind == Kind::density || kind == Kind::temperature || kind == Kind::pressure;
    }
    /// Whether this is the flux of momentum across a side, which is mostly the pressure.
    [[nodiscard]] bool is_normal_stress() const {
        return kind == Kind::momentum_flux && axis == number / 2;
    }
};

/// The places of some fields in the list of `quantities_of`.
inline constexpr std::size_t density_field = 0, temperature_field = 4, pressure_field = 5,
                             stress_xx_field = 6, stress_yy_field = 10;

/// First ρ, u, θ and the pressure. A kinetic run goes on with σxx, σxy, σxz and qx, and in 2D with
/// σyy and qy. Nothing passes a side that is all mirror, so such a side has no fluxes here.
std::vector<Quantity> quantities_of(const Settings& settings);

/// Whether no gas passes any part of a side.
bool is_closed_side(const SpaceSettings& space, int side);

}  // namespace parakin::advice
