#include "parakin/core/time_step.hpp"

#include <algorithm>
#include <cmath>

namespace parakin {

namespace {

// The last term gives a plasma oscillation some thirty steps.
double transport_rate(const Settings& settings, const FieldStrength& field) {
    const auto& axes = settings.velocity.axes;
    double rate = axes[0].reach() / settings.space.axis.width();
    for (int a = 0; a < 3; ++a) rate += field.largest[a] / axes[a].width();
    return rate + 5 * field.frequency;
}

double longest_allowed(const Settings& settings) {
    return settings.time.end / settings.time.fine_steps.value_or(1);
}

}  // namespace

double kinetic_step_limit(const Settings& settings, const FieldStrength& field) {
    return std::min(longest_allowed(settings), settings.kinetic.cfl / settings.kinetic.order /
                                                   transport_rate(settings, field));
}

double diffusive_step_limit(const Settings& settings, const FieldStrength& field, double knudsen,
                            double rate) {
    constexpr double safety = 0.75;
    const double dx = settings.space.axis.width();
    const double force = field.largest[0];
    // Diffusion, central drift, and the relaxation of charge.
    const double parabolic = rate / (2 / (dx * dx) + force / dx + 0.5 * force * force +
                                     field.frequency * field.frequency);
    const double crossing = knudsen / transport_rate(settings, field);
    double stable = parabolic + crossing;
    // The exponential integrator must damp the shortest wave of g faster than transport feeds it.
    const double relaxation = knudsen * knudsen / rate;
    if (crossing < 2 * relaxation)
        stable = std::min(stable, 2 * relaxation * std::atanh(crossing / (2 * relaxation)));
    return std::min(longest_allowed(settings), settings.kinetic.cfl * safety * stable);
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
