// How much of parareal's correction a cell takes.
#pragma once

#include <array>

#include "parakin/core/methods.hpp"
#include "parakin/core/moments.hpp"
#include "velocity/layout.hpp"

namespace parakin::coupling {

class Safeguard {
public:
    Safeguard(const velocity::Layout& layout, MaxwellianKind maxwellian)
        : axes_(layout.axes()), maxwellian_(maxwellian) {}

    /// Whether the gas has a Maxwellian on the grid, or is a vacuum.
    [[nodiscard]] bool has_equilibrium(const Primitive& state) const;

    /// The correction is halved until the density and the temperature keep a fifth of those of the
    /// fine result, and the gas has an equilibrium. A fine result that has none takes nothing.
    [[nodiscard]] double part_to_take(const Moments& fine, const Moments& correction) const;

private:
    std::array<Axis, 3> axes_;
    MaxwellianKind maxwellian_;
};

}  // namespace parakin::coupling
