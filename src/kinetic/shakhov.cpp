#include "parakin/kinetic/shakhov.hpp"

namespace parakin::kinetic {

bool Shakhov::relax(const double* before, double stiffness, double* after) {
    velocity::NonEquilibrium part;
    part.heat_flux = projector.non_equilibrium(maxwellian.state()).heat_flux;
    for (double& q : part.heat_flux) q *= (1 - model.prandtl) / (1 + model.prandtl * stiffness);

    const Relaxation relaxation(stiffness);
    target.add(maxwellian, relaxation.gain, part);
    target.blend(relaxation.keep, before, after);
    return true;
}

}  // namespace parakin::kinetic
