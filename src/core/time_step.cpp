#include "core/time_step.hpp"

#include <algorithm>
#include <cmath>

#include "core/stretch.hpp"

namespace parakin {

namespace {

// The denominator of the CFL condition. The term in the plasma frequency gives an oscillation some
// thirty steps. `weighted` doubles the force's term, for the weights of the conservative flux.
double transport_rate(const StepRule& rule, const FieldStrength& field, bool weighted) {
    const auto& axes = rule.velocities;
    double rate = axes[0].reach() / rule.dx;
    if (rule.dy > 0) rate += axes[1].reach() / rule.dy;
    for (int a = 0; a < 3; ++a) {
        const double crossed = axes[a].width() * least_relative_width(axes[a]);
        if (field.largest[a] != 0)
            rate += (weighted || !axes[a].is_uniform() ? 2 : 1) * field.largest[a] / crossed;
    }
    return rate + 5 * field.frequency;
}

}  // namespace

double StepRule::kinetic_limit(const FieldStrength& field) const {
    const bool weighted = order == 1 && force_flux == ForceFlux::conservative;
    return std::min(longest, cfl / order / transport_rate(*this, field, weighted));
}

double StepRule::diffusive_limit(const FieldStrength& field, double knudsen, double rate) const {
    constexpr double safety = 0.75;
    const double force = field.largest[0];
    // Diffusion, central drift, and the relaxation of charge.
    const double parabolic = rate / (2 / (dx * dx) + force / dx + 0.5 * force * force +
                                     field.frequency * field.frequency);
    const double crossing = knudsen / transport_rate(*this, field, false);
    double stable = parabolic + crossing;
    // The exponential integrator must damp the shortest wave of g faster than transport feeds it.
    const double relaxation = knudsen * knudsen / rate;
    if (crossing < 2 * relaxation)
        stable = std::min(stable, 2 * relaxation * std::atanh(crossing / (2 * relaxation)));
    return std::min(longest, cfl * safety * stable);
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
