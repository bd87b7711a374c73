#include "coupling/safeguard.hpp"

#include "gas/conserved.hpp"
#include "velocity/maxwellian.hpp"

namespace parakin::coupling {

bool Safeguard::has_equilibrium(const Primitive& state) const {
    return is_vacuum(state.density) || velocity::maxwellian_exists(axes_, maxwellian_, state);
}

double Safeguard::part_to_take(const Moments& fine, const Moments& correction) const {
    constexpr double least_part = 0.2;
    constexpr int most_halvings = 60;
    const Primitive gas = primitive(fine);
    if (!has_equilibrium(gas)) return 0;
    double part = 1;
    for (int halving = 0; halving <= most_halvings; ++halving, part *= 0.5) {
        const Primitive trial = primitive(fine + part * correction);
        if (trial.density >= least_part * gas.density &&
            trial.temperature >= least_part * gas.temperature && has_equilibrium(trial))
            return part;
    }
    return 0;
}

}  // namespace parakin::coupling
