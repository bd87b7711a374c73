#include "parakin/kinetic/bgk.hpp"

#include <cmath>

namespace parakin::kinetic {

Relaxing::Relaxing(const Settings& settings, const velocity::Layout& layout, int sums)
    : model(settings.model),
      projector(layout),
      maxwellian(layout, settings.kinetic.maxwellian),
      target(layout),
      sums_(sums) {}

Collided Relaxing::collide(const double* before, double dt, int /*cell*/, double* after) {
    const Moments moments = projector.project(before, sums_);
    const Primitive state = primitive(moments);
    if (!maxwellian.fit(state)) return {moments, false};
    const double rate = model.rate(state.density, state.temperature);
    target.clear();
    return {moments,
            rate >= 0 && std::isfinite(rate) && relax(before, rate * dt / model.knudsen, after)};
}

bool Bgk::relax(const double* before, double stiffness, double* after) {
    last = Relaxation(stiffness);
    target.add(maxwellian, last.gain);
    target.blend(last.keep, before, after);
    return true;
}

}  // namespace parakin::kinetic
