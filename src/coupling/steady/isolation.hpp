// What the ends of a chamber leave as it is. Such totals come from the initial data, and pick one
// of many steady states.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "grid/chambers.hpp"

namespace parakin::coupling {

/// The part by which the fluxes on the two sides of a standing shock may differ.
inline constexpr double shock_mismatch = 1e-3;

struct Isolation {
    Isolation(const grid::Grid& whole, grid::Chamber gas, std::span<const Vector3> forces,
              double time);

    grid::Chamber chamber;

    bool keeps_mass = true;
    bool only_mirrors = true;  ///< besides periodic sides
    /// With the potential energy. Such a chamber may have adiabatic walls at rest too.
    bool keeps_energy = true;
    std::array<bool, 3> keeps_momentum{true, true, true};
    /// Whether some end takes heat from the gas.
    bool has_sink = false;
    /// Whether some end with a gas of its own moves.
    bool is_stirred = false;
    /// Whether the ends or the force keep the gas from a uniform state.
    bool is_driven = false;
    bool is_forced = false;
    /// If the ends hold the two sides of a standing shock: the mass that flows through it. Next to
    /// nothing then fixes the shock's place.
    double shock_flow = 0;
    /// If the chamber keeps its energy: the force's potential, if it has one, in the order of the
    /// chamber's cells.
    std::optional<std::vector<double>> potential;
};

/// One for each chamber of a whole grid. `time` is that at which the ends are taken.
std::vector<Isolation> find_isolations(const grid::Grid& whole, std::span<const Vector3> forces,
                                       double time);

}  // namespace parakin::coupling
