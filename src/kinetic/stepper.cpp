#include "parakin/kinetic/stepper.hpp"

#include <numbers>

#include "parakin/core/time_step.hpp"

namespace parakin::kinetic {
namespace {

// A two-stage method, as two sweeps. The second is f2* = f1 + second Δt T f1 + carry.
struct Tableau {
    double first;  // the length of the first stage, and of both collision steps, over Δt
    double second;
    double transport_weight;
    double collision_weight;
};

constexpr double gamma = 1 - 1 / std::numbers::sqrt2;
constexpr double delta = 1 - 0.5 / gamma;
constexpr Tableau ars{gamma, 1 - delta, delta / gamma - 1, (1 - gamma) / gamma - 1};
constexpr Tableau heun{1, 0.5, -0.5, 0};

}  // namespace

Stepper::Stepper(const Settings& settings, const velocity::Layout& layout)
    : settings_(settings),
      force_(settings),
      field_(force_.initial()),
      transport_(make_transport(settings, layout)),
      sweep_(settings, layout, *transport_, collision_factory(settings, layout)),
      ends_(settings, layout, *transport_),
      carry_(layout.slab_size(), settings.kinetic.order == 2 ? settings.space.axis.cells : 0) {}

std::optional<Failure> Stepper::advance(velocity::Distribution f, double start, double end) {
    if (settings_.model.poisson.enabled) sweep_.survey(f);
    for (StepClock clock(start, end); !clock.done(); clock.tick()) {
        force_.update(field_, clock.time(), sweep_.moments());
        const double dt = clock.plan(kinetic_step_limit(settings_, field_));
        if (!clock.feasible()) return Failure{clock.time(), field_.strongest_cell(), {}};
        auto failure = settings_.kinetic.order == 1 ? first_order_step(f, clock.time(), dt)
                                                    : second_order_step(f, clock.time(), dt);
        if (failure) return failure;
    }
    return std::nullopt;
}

std::optional<Failure> Stepper::first_order_step(velocity::Distribution f, double time, double dt) {
    force_.look_ahead(field_, dt, sweep_.moments());
    transport_->prepare(dt, field_);
    return sweep_.run(f, {dt, time + dt});
}

std::optional<Failure> Stepper::second_order_step(velocity::Distribution f, double time,
                                                  double dt) {
    const Tableau& method = settings_.model.collisions == CollisionKind::none ? heun : ars;
    const double stage = method.first * dt;
    transport_->prepare(stage, field_);
    if (auto failure = sweep_.run(f, {stage, time + stage, carry_, true, method.transport_weight,
                                      method.collision_weight})) {
        return failure;
    }
    force_.update(field_, time + stage, sweep_.moments());
    transport_->prepare(method.second * dt, field_);
    return sweep_.run(f, {stage, time + dt, carry_});
}

}  // namespace parakin::kinetic
