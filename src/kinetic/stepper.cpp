#include "parakin/kinetic/stepper.hpp"

#include "parakin/core/time_step.hpp"

namespace parakin::kinetic {

double steps_per_slice(const Settings& settings) {
    return count_steps(settings.time.boundary(1),
                       kinetic_step_limit(settings, field::Force(settings).field().largest));
}

Stepper::Stepper(const Settings& settings, const velocity::Layout& layout)
    : settings_(settings),
      force_(settings),
      transport_(make_transport(settings, layout)),
      sweep_(settings, layout, *transport_, [&] { return make_collision(settings, layout); }) {}

std::optional<Failure> Stepper::advance(velocity::Distribution f, double start, double end) {
    for (StepClock clock(start, end); !clock.done();) {
        const double dt = clock.plan(kinetic_step_limit(settings_, force_.field().largest));
        transport_->prepare(dt, force_.field());
        clock.tick();
        if (auto failure = sweep_.run(f, dt, clock.time())) return failure;
    }
    return std::nullopt;
}

}  // namespace parakin::kinetic
