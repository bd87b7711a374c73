#include "parakin/fluid/euler.hpp"

#include <algorithm>

#include "parakin/core/time_step.hpp"
#include "parakin/fluid/ends.hpp"

namespace parakin::fluid {
namespace {

// The state at the face towards `ahead`, with the monotonised central limiter.
Primitive face_state(const Primitive& behind, const Primitive& here, const Primitive& ahead) {
    const auto face = [](double back, double value, double front) {
        const double a = value - back;
        const double b = front - value;
        return value + std::clamp(0.25 * (a + b), std::min(std::max(a, b), 0.0),
                                  std::max(std::min(a, b), 0.0));
    };
    Primitive state{face(behind.density, here.density, ahead.density),
                    {},
                    face(behind.temperature, here.temperature, ahead.temperature)};
    for (int a = 0; a < 3; ++a)
        state.velocity[a] = face(behind.velocity[a], here.velocity[a], ahead.velocity[a]);
    return state;
}

}  // namespace

Euler::Euler(const Settings& settings)
    : settings_(settings),
      force_(settings),
      order_(settings.fluid.order.value_or(settings.mode == Mode::parareal &&
                                                   settings.fluid.model == FluidModel::euler
                                               ? 1
                                               : settings.kinetic.order)),
      mimics_kinetic_(settings.fluid.flux == FluxKind::kinetic),
      speed_limit_(1e3 * std::max(1.0, settings.velocity.axes[0].reach())) {}

std::optional<Failure> Euler::advance(std::span<Moments> cells, double start, double end) const {
    const std::size_t count = cells.size();
    Workspace work{std::vector<Primitive>(count),
                   std::vector<Sides>(count + 1),
                   std::vector<Moments>(count + 1),
                   {},
                   force_.initial()};
    for (StepClock clock(start, end);; clock.tick()) {
        if (auto failure = survey(cells, clock.time(), work)) return failure;
        if (clock.done()) return std::nullopt;
        const double dt = clock.plan(step_limit(work, end - start));
        if (!clock.feasible()) return Failure{clock.time(), work.field.strongest_cell(), {}};

        if (order_ == 1) {
            force_.look_ahead(work.field, dt, cells);
            forward(cells, dt, work);
        } else {
            work.before.assign(cells.begin(), cells.end());
            forward(cells, dt, work);
            if (auto failure = survey(cells, clock.time() + dt, work)) return failure;
            forward(cells, dt, work);
            for (std::size_t i = 0; i < count; ++i) cells[i] = 0.5 * (cells[i] + work.before[i]);
        }
        after_step(cells, dt);
    }
}

// Takes the primitive moments, the fastest wave and the field.
std::optional<Failure> Euler::survey(std::span<const Moments> cells, double time,
                                     Workspace& work) const {
    work.fastest = 0;
    for (int i = 0; i < std::ssize(cells); ++i) {
        const Primitive& state = work.states[i] = primitive(cells[i]);
        work.fastest = std::max(work.fastest, fastest_wave(state));
        if (!is_physical(state) || work.fastest > speed_limit_) return Failure{time, i, cells[i]};
    }
    force_.update(work.field, time, cells);
    return std::nullopt;
}

double Euler::step_limit(const Workspace& work, double duration) const {
    double limit = settings_.fluid.cfl * settings_.space.axis.width() / work.fastest;
    if (work.field.frequency > 0)
        limit = std::min(limit, settings_.fluid.cfl / (3 * work.field.frequency));
    if (!mimics_kinetic_) return limit;
    return std::min(limit,
                    duration / count_steps(duration, kinetic_step_limit(settings_, work.field)));
}

Moments Euler::through_wall(int side, const Primitive& inside) const {
    return wall_flux(settings_.space.boundary[side], side, inside);
}

void Euler::reconstruct(Workspace& work) const {
    const auto& [left_end, right_end] = settings_.space.boundary;
    const std::vector<Primitive>& states = work.states;
    const Primitive before = outside(left_end, states.front(), states.back());
    const Primitive after = outside(right_end, states.back(), states.front());
    const bool sloped = order_ == 2;
    for (std::size_t i = 0; i < states.size(); ++i) {
        const Primitive& left = i > 0 ? states[i - 1] : before;
        const Primitive& right = i + 1 < states.size() ? states[i + 1] : after;
        work.sides[i].right = sloped ? face_state(right, states[i], left) : states[i];
        work.sides[i + 1].left = sloped ? face_state(left, states[i], right) : states[i];
    }
    Sides& first = work.sides.front();
    Sides& last = work.sides.back();
    first.left = outside(left_end, first.right, last.left);
    last.right = outside(right_end, last.left, first.right);
}

void Euler::forward(std::span<Moments> cells, double dt, Workspace& work) const {
    reconstruct(work);
    (mimics_kinetic_ ? kinetic_fluxes : rusanov_fluxes)(work.sides, work.fluxes);
    const auto& [left_end, right_end] = settings_.space.boundary;
    if (left_end.type == BoundaryType::diffuse)
        work.fluxes.front() = through_wall(0, work.sides.front().right);
    if (right_end.type == BoundaryType::diffuse)
        work.fluxes.back() = through_wall(1, work.sides.back().left);

    double heating = 0;  // per unit mass
    for (int a = 0; a < 3 && mimics_kinetic_ && settings_.kinetic.order == 1; ++a) {
        heating += 0.5 * work.field.largest[a] * settings_.velocity.axes[a].width();
    }
    const double ratio = dt / settings_.space.axis.width();
    for (std::size_t i = 0; i < cells.size(); ++i) {
        const Vector3& force = work.field.cells[i];
        const Moments source =
            cells[i].mass * Moments{0, force, dot(work.states[i].velocity, force) + heating};
        cells[i] = cells[i] - ratio * (work.fluxes[i + 1] - work.fluxes[i]) + dt * source;
    }
}

}  // namespace parakin::fluid
