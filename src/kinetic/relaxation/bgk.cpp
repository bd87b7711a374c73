#include "kinetic/relaxation/bgk.hpp"

#include <cmath>

namespace parakin::kinetic {

Relaxing::Relaxing(const Physics& physics, const velocity::Layout& layout)
    : gas(physics.gas),
      projector(layout),
      maxwellian(layout, physics.maxwellian),
      target(layout),
      sums_(physics.sums) {}

Collided Relaxing::collide(const double* before, double dt, int /*cell*/, double* after) {
    const Moments moments = projector.project(before, sums_);
    const Primitive state = primitive(moments);
    if (!maxwellian.fit(state)) return {moments, Collided::no_equilibrium};
    const double rate = gas.rate(state.density, state.temperature);
    if (!(rate >= 0 && std::isfinite(rate))) return {moments, Collided::undefined};
    target.clear();
    const bool relaxed = relax(before, rate * dt / gas.knudsen, after);
    return {moments, relaxed ? Collided::done : Collided::no_equilibrium};
}

bool Bgk::relax(const double* before, double stiffness, double* after) {
    last = Relaxation(stiffness);
    target.add(maxwellian, last.gain);
    target.blend(last.keep, before, after);
    return true;
}

}  // namespace parakin::kinetic
