#include "parakin/fluid/euler.hpp"

#include <algorithm>

#include "parakin/core/time_step.hpp"

namespace parakin::fluid {

Euler::Euler(const Settings& settings)
    : settings_(settings),
      force_(settings),
      fluxes_(settings.fluid.flux == FluxKind::kinetic ? kinetic_fluxes : rusanov_fluxes),
      mimics_kinetic_(settings.fluid.flux == FluxKind::kinetic),
      speed_limit_(1e3 * std::max(1.0, settings.velocity.axes[0].reach())) {
    if (!mimics_kinetic_) return;
    for (int a = 0; a < 3; ++a) {
        heating_ += 0.5 * force_.field().largest[a] * settings.velocity.axes[a].width();
    }
}

std::optional<Failure> Euler::advance(std::span<Moments> cells, double start, double end) const {
    const int count = static_cast<int>(cells.size());
    std::vector<Primitive> states(count + 2);  // with a ghost at each end
    std::vector<Moments> faces(count + 1);
    for (StepClock clock(start, end);; clock.tick()) {
        double fastest = 0;
        for (int i = 0; i < count; ++i) {
            const Primitive& state = states[i + 1] = primitive(cells[i]);
            fastest = std::max(fastest, fastest_wave(state));
            if (!is_physical(state) || fastest > speed_limit_) {
                return Failure{clock.time(), i, cells[i]};
            }
        }
        if (clock.done()) return std::nullopt;

        const double dt = clock.plan(step_limit(fastest, end - start));
        const double ratio = dt / settings_.space.axis.width();
        fill_ghosts(states);
        fluxes_(states, faces);
        for (int i = 0; i < count; ++i) {
            cells[i] = cells[i] - ratio * (faces[i + 1] - faces[i]) + dt * source(states[i + 1], i);
        }
    }
}

double Euler::step_limit(double fastest, double duration) const {
    const double limit = settings_.fluid.cfl * settings_.space.axis.width() / fastest;
    if (!mimics_kinetic_) return limit;
    const double steps =
        count_steps(duration, kinetic_step_limit(settings_, force_.field().largest));
    return std::min(limit, duration / steps);
}

void Euler::fill_ghosts(std::vector<Primitive>& states) const {
    const Primitive first = states[1];
    const Primitive last = states[states.size() - 2];
    states.front() = settings_.space.periodic() ? last : first;
    states.back() = settings_.space.periodic() ? first : last;
}

Moments Euler::source(const Primitive& state, int cell) const {
    const Vector3& force = force_.field().cells[cell];
    return state.density * Moments{0, force, dot(state.velocity, force) + heating_};
}

}  // namespace parakin::fluid
