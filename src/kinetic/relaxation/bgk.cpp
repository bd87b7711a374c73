#include "kinetic/relaxation/bgk.hpp"

#include <cmath>

namespace parakin::kinetic {

Relaxing::Relaxing(const Physics& physics, const velocity::Layout& layout)
    : gas(physics.gas),
      projector(layout),
      maxwellian(layout, physics.maxwellian),
      target(layout),
      sums_(physics.sums) {}

Collided Relaxing::prepare(const double* slab) {
    const Moments moments = projector.project(slab, sums_);
    const Primitive state = primitive(moments);
    if (!maxwellian.fit(state)) return {moments, Collided::no_equilibrium};
    rate_ = gas.rate(state.density, state.temperature);
    target.clear();
    return {moments, rate_ >= 0 && std::isfinite(rate_) ? Collided::done : Collided::undefined};
}

Collided Relaxing::collide(const double* before, double dt, int /*cell*/, double* after) {
    Collided result = prepare(before);
    if (result.outcome == Collided::done &&
        !relax(before, Relaxation(rate_ * dt / gas.knudsen), after))
        result.outcome = Collided::no_equilibrium;
    return result;
}

Frequency Relaxing::find_target(const double* f, double* out) {
    const Collided::Outcome outcome = prepare(f).outcome;
    if (outcome == Collided::undefined) return {std::nan("")};
    if (outcome != Collided::done || !relax(f, Relaxation::whole(), out)) return {};
    return {rate_ / gas.knudsen};
}

bool Bgk::relax(const double* before, const Relaxation& step, double* after) {
    last = step;
    target.add(maxwellian, last.gain);
    target.blend(last.keep, before, after);
    return true;
}

}  // namespace parakin::kinetic
