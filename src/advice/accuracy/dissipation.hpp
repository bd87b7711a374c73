// Whether the scheme's own viscosity and conductivity are small beside the gas's, in the flows
// other than a steady channel that those decide: waves of shear or heat, the layer that grows from
// a wall, and the inside of a standing shock.
//
// At the wave number k, upwinding damps at the rate ⟨|vx|⟩/Δx times 1 − cos kΔx at order 1, or
// times (1 − cos kΔx)²/2 at order 2. The gas damps at D k², for the diffusivity D.
#pragma once

#include <optional>
#include <string>

#include "advice/accuracy/cut.hpp"

namespace parakin::advice {

/// The warning, if one is due.
std::optional<std::string> check_dissipation(const Cut& cut);

}  // namespace parakin::advice
