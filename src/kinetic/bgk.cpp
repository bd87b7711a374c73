#include "parakin/kinetic/bgk.hpp"

#include <cmath>

namespace parakin::kinetic {

Bgk::Bgk(const Settings& settings, const velocity::Layout& layout)
    : knudsen_(settings.model.knudsen),
      rate_(settings.model.collision_rate),
      projector_(layout),
      maxwellian_(layout, settings.kinetic.maxwellian),
      target_(layout) {}

Collided Bgk::collide(const double* before, double dt, int /*cell*/, double* after) {
    const Moments moments = projector_.project(before);
    const Primitive state = primitive(moments);
    if (!maxwellian_.fit(state)) return {moments, false};
    const double rate = rate_({.rho = state.density, .theta = state.temperature});
    if (!(rate >= 0 && std::isfinite(rate))) return {moments, false};

    relaxation_ = Relaxation(rate * dt / knudsen_);
    target_.clear();
    target_.add(maxwellian_, relaxation_.gain);
    target_.blend(relaxation_.keep, before, after);
    return {moments, true};
}

}  // namespace parakin::kinetic
