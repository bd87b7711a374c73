#include "kinetic/steppers/stepper.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "core/time_step.hpp"
#include "gas/conserved.hpp"
#include "gas/extremes.hpp"
#include "grid/face_frame.hpp"
#include "kinetic/steppers/holding.hpp"

namespace parakin::kinetic {
namespace {

// A two-stage method, as two passes. The second pass transports to
//
//   f2* = f1 + second Δt T f1 + of_new (f1* − f1) + of_old (f − f1).
struct Tableau {
    double first;  // the length of the first stage, over Δt
    double second;
    double second_collision;
    double of_new;
    double of_old;
};

constexpr double gamma = 1 - 1 / std::numbers::sqrt2;
constexpr double delta = 1 - 0.5 / gamma;
constexpr Tableau ars{gamma, 1 - delta, gamma, (delta + gamma - 1) / gamma, 1 - delta / gamma};
constexpr Tableau heun{1, 0.5, 0.5, 0, 0.5};

}  // namespace

Stepper::Stepper(const Domain& domain, std::unique_ptr<Transport> transport,
                 const CollisionFactory& collision, Options options)
    : grid_(domain.grid),
      steps_(domain.steps),
      check_ends_(domain.check_ends),
      start_(domain.start),
      options_(options),
      force_(domain.force),
      field_(force_.initial()),
      transport_(std::move(transport)),
      pass_(domain.grid, *transport_, domain.make_wall, collision),
      carry_(velocity::staggered(domain.layout.slab_size(), 2), order() == 2 ? grid_.cells() : 0),
      cut_moments_(grid_) {}

std::optional<Failure> Stepper::advance(velocity::Distribution f, double start, double end) {
    if (force_.depends_on_gas() || order() == 2) pass_.project(f);
    int steps_held = 0;  // until the next renewal
    for (StepClock clock(start, end); !clock.done(); clock.tick()) {
        if (auto failure = check_ends_(clock.time())) return failure;
        force_.update(field_, clock.time(), pass_.moments());
        const double dt = clock.plan(steps_.kinetic_limit(field_));
        if (!clock.feasible()) return force_.runaway(field_, clock.time());
        const bool renews = steps_held == 0;
        if (renews)
            steps_held =
                steps_to_hold(std::round((clock.time() - start_) / dt), options_.renews_every);
        --steps_held;
        auto failure = order() == 1 ? first_order_step(f, clock.time(), dt, renews)
                                    : second_order_step(f, clock.time(), dt, renews);
        if (failure) return failure;
    }
    pass_.fill_guests(f);
    return check_ends_(end);
}

std::vector<Moments> Stepper::end_fluxes(velocity::ConstDistribution f, double time) {
    return pass_.end_fluxes(f, time);
}

// Looks for a steep jump between two cells, or between a cell and the gas that an end sends it.
bool Stepper::has_steep_jump(double time) {
    const std::vector<grid::Line>& lines = grid_.lines();
    const auto state = [&](const grid::Line& line, int cell) {
        return turned(primitive(pass_.moments()[cell]), line.axis);
    };
    std::vector<std::array<Primitive, 2>> beyond;
    for (const grid::Line& line : lines)
        beyond.push_back({state(line, line.outermost(0)), state(line, line.outermost(1))});
    grid_.look_beyond(std::span(beyond), [&](int line, int side, const Primitive& inside) {
        const grid::Face& face = lines[line].faces[side];
        return turned(entering(face, time, turned(inside, face.axis)), face.axis);
    });

    bool steep = has_steep_cut_face(time);
    for (std::size_t n = 0; n < lines.size(); ++n) {
        Primitive before = beyond[n][0];
        for (int i = 0; i <= lines[n].count && !steep; ++i) {
            const Primitive next = i < lines[n].count ? state(lines[n], lines[n][i]) : beyond[n][1];
            steep = is_steep(std::exchange(before, next), next, pass_.densest());
        }
    }
    return grid_.maximum(steep ? 1 : 0) > 0;
}

bool Stepper::has_steep_cut_face(double time) {
    cut_moments_.take(pass_.moments());
    const auto state = [&](int cell) {
        return primitive(cut_moments_.at(cut_moments_.place_of(cell)));
    };
    for (const int number : cut_moments_.own()) {
        const grid::CutVolume& volume = grid_.cut().volumes()[number];
        const Primitive own = state(volume.host);
        for (const grid::CutFace& cut : grid_.cut().faces_of(volume)) {
            const Primitive beyond =
                cut.face.is_end() ? entering(cut.face, time, own) : state(cut.beyond);
            if (is_steep(in_frame_of(cut.face, own), in_frame_of(cut.face, beyond),
                         pass_.densest()))
                return true;
        }
    }
    return false;
}

Primitive Stepper::entering(const grid::Face& face, double time, const Primitive& inside) const {
    const grid::End& end = grid_.end(face.end);
    Primitive gas = grid_.gas_at(face, time);
    if (end.is_adiabatic) gas.temperature = inside.temperature;
    return beyond_face(face, end.entering, gas, inside);
}

std::optional<Failure> Stepper::check(double time) {
    return options_.checks == Checks::every_stage ? pass_.first_failure(time) : std::nullopt;
}

std::optional<Failure> Stepper::first_order_step(velocity::Distribution f, double time, double dt,
                                                 bool renews) {
    force_.look_ahead(field_, dt);
    transport_->prepare(dt, field_);
    pass_.run(f, {.collision_dt = dt, .time = time, .renews = renews});
    return check(time + dt);
}

std::optional<Failure> Stepper::second_order_step(velocity::Distribution f, double time, double dt,
                                                  bool renews) {
    const Tableau& method = options_.collides && !has_steep_jump(time) ? ars : heun;
    const double stage = method.first * dt;
    transport_->prepare(stage, field_);
    pass_.run(f, {stage, time, {Carry::Use::fill, method.of_old, method.of_new}, &carry_, renews});
    if (auto failure = check(time + stage)) return failure;
    if (auto failure = check_ends_(time + stage)) return failure;
    force_.update(field_, time + stage, pass_.moments());
    transport_->prepare(method.second * dt, field_);
    const Carry rest{Carry::Use::add, 1 - (method.of_new + method.of_old)};
    pass_.run(f, {method.second_collision * dt, time + stage, rest, &carry_});
    return pass_.first_failure(time + dt);  // the next step needs the largest density
}

}  // namespace parakin::kinetic
