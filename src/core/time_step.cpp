#include "parakin/core/time_step.hpp"

#include <algorithm>
#include <cmath>

namespace parakin {

double kinetic_step_limit(const Settings& settings, const Vector3& largest_force) {
    const auto& axes = settings.velocity.axes;
    double rate = axes[0].reach() / settings.space.axis.width();
    for (int a = 0; a < 3; ++a) rate += largest_force[a] / axes[a].width();
    return std::min(settings.time.end / settings.time.fine_steps.value_or(1),
                    settings.kinetic.cfl / settings.kinetic.order / rate);
}

double count_steps(double duration, double limit) {
    constexpr double slack = 1e-9;  // round-off must not cost a step
    return std::max(1.0, std::ceil(duration / limit - slack));
}

double StepClock::plan(double limit) {
    if (limit != limit_) {
        limit_ = limit;
        steps_left_ = count_steps(end_ - time_, limit);
        step_ = (end_ - time_) / steps_left_;
    }
    return step_;
}

void StepClock::tick() {
    steps_left_ -= 1;
    time_ = end_ - steps_left_ * step_;
}

}  // namespace parakin
