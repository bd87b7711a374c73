#include "kinetic/relaxation/shakhov.hpp"

#include <algorithm>

namespace parakin::kinetic {

bool Shakhov::relax(const double* before, const Relaxation& step, double* after) {
    const Primitive& state = maxwellian.state();
    const double spacing = layout_.spacing_for(state);
    const double resolved = std::clamp(4 * state.temperature / (spacing * spacing) - 1, 0.0, 1.0);
    const double kept = resolved * (1 - gas.prandtl) / (1 + gas.prandtl * step.stiffness);
    velocity::NonEquilibrium part{{}, projector.heat_flux(state.velocity)};
    for (double& q : part.heat_flux) q *= kept;

    target.add(maxwellian, step.gain, part);
    target.blend(step.keep, before, after);
    return true;
}

}  // namespace parakin::kinetic
