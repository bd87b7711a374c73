#include "fluid/euler.hpp"

#include <algorithm>
#include <utility>

#include "core/time_step.hpp"
#include "fluid/ends.hpp"
#include "gas/conserved.hpp"
#include "gas/extremes.hpp"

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

Euler::Euler(grid::Grid grid, field::Force force, const Scheme& scheme)
    : grid_(std::move(grid)),
      force_(std::move(force)),
      scheme_(scheme),
      mimics_kinetic_(scheme.flux == FluxKind::kinetic) {}

std::optional<Failure> Euler::advance(std::span<Moments> cells, double start, double end) const {
    const std::size_t lines = grid_.lines().size();
    Workspace work{std::vector<Primitive>(cells.size()),
                   std::vector<Sides>(grid_.dimensions() * cells.size() + lines),
                   std::vector<Moments>(std::max(grid_.block(0).size(), grid_.block(1).size()) + 1),
                   {},
                   force_.initial(),
                   std::vector<std::array<Primitive, 2>>(lines),
                   std::vector<std::array<Primitive, 2>>(lines)};
    for (StepClock clock(start, end);; clock.tick()) {
        if (auto failure = survey(cells, clock.time(), work)) return failure;
        if (clock.done()) return std::nullopt;
        const double dt = clock.plan(step_limit(work, end - start));
        if (!clock.feasible()) return force_.runaway(work.field, clock.time());

        if (scheme_.order == 1 || !take_heun_step(cells, clock.time(), dt, work)) {
            force_.look_ahead(work.field, dt);
            forward(cells, 1, dt, work);
        }
        after_step(cells, dt);
    }
}

// If it fails, the cells and the workspace are as they were.
bool Euler::take_heun_step(std::span<Moments> cells, double time, double dt,
                           Workspace& work) const {
    work.before.assign(cells.begin(), cells.end());
    forward(cells, 2, dt, work);
    if (!survey(cells, time + dt, work)) {
        forward(cells, 2, dt, work);
        for (std::size_t i = 0; i < cells.size(); ++i) cells[i] = 0.5 * (cells[i] + work.before[i]);
        const auto sound = [](const Moments& cell) { return is_gas_or_vacuum(primitive(cell)); };
        if (grid_.maximum(std::ranges::all_of(cells, sound) ? 0 : 1) == 0) return true;
    }
    std::copy(work.before.begin(), work.before.end(), cells.begin());
    survey(cells, time, work);
    return false;
}

// Takes the primitive moments, the fastest wave and the field.
std::optional<Failure> Euler::survey(std::span<const Moments> cells, double time,
                                     Workspace& work) const {
    if (auto failure = scheme_.check_ends(time)) return failure;

    work.fastest = 0;
    std::optional<Failure> failure;
    for (int i = 0; i < std::ssize(cells) && !failure; ++i) {
        const Primitive& state = work.states[i] = primitive(cells[i]);
        work.fastest = std::max(work.fastest, crossing_speed(state));
        if (!is_gas_or_vacuum(state) || work.fastest > scheme_.speed_limit)
            failure = Failure{time, i, cells[i]};
    }
    for (std::size_t n = 0; n < 2 * work.gases.size(); ++n) {
        const grid::Face& face = grid_.lines()[n / 2].faces[n % 2];
        if (!face.is_end()) continue;
        const Primitive gas = grid_.gas_at(face, time);
        work.gases[n / 2][n % 2] = turned(gas, face.axis);
        if (grid_.end(face.end).absorbed > 0)
            work.fastest = std::max(work.fastest, crossing_speed(gas));
    }
    std::array all{work.fastest, largest_density(cells), failure ? 1.0 : 0.0};
    grid_.group().maximum(all);
    if (all[2] > 0) return grid_.first_failure(failure);
    work.fastest = all[0];
    work.densest = all[1];
    force_.update(work.field, time, cells);
    return std::nullopt;
}

double Euler::crossing_speed(const Primitive& state) const {
    if (grid_.dimensions() == 1) return fastest_wave(state);
    return fastest_wave(state) +
           grid_.spacing(0) / grid_.spacing(1) * fastest_wave(turned(state, 1));
}

double Euler::step_limit(const Workspace& work, double duration) const {
    double limit = scheme_.cfl * grid_.spacing() / work.fastest;
    if (work.field.frequency > 0) limit = std::min(limit, scheme_.cfl / (3 * work.field.frequency));
    if (!mimics_kinetic_) return limit;
    return std::min(
        limit, duration / count_steps(duration, scheme_.kinetic_steps.kinetic_limit(work.field)));
}

void Euler::reconstruct(int order, Workspace& work) const {
    const std::vector<grid::Line>& lines = grid_.lines();
    const auto look_beyond = [&] {
        grid_.look_beyond(std::span(work.ghosts), [&](int line, int side, const Primitive& inside) {
            return grid_.end(lines[line].faces[side].end).outside(work.gases[line][side], inside);
        });
    };
    const auto state = [&](const grid::Line& line, int i) {
        return turned(work.states[line[i]], line.axis);
    };
    for (std::size_t n = 0; n < lines.size(); ++n)
        work.ghosts[n] = {state(lines[n], 0), state(lines[n], lines[n].count - 1)};
    look_beyond();

    Sides* sides = work.sides.data();
    for (std::size_t n = 0; n < lines.size(); sides += lines[n++].count + 1) {
        const int count = lines[n].count;
        for (int i = 0; i < count; ++i) sides[i].right = sides[i + 1].left = state(lines[n], i);
        if (order == 1) continue;
        Primitive left = work.ghosts[n][0];
        for (int i = 0; i < count; ++i) {
            const Primitive here = sides[i].right;
            const Primitive& right = i + 1 < count ? sides[i + 1].right : work.ghosts[n][1];
            if (!is_steep(left, here, work.densest) && !is_steep(here, right, work.densest)) {
                sides[i].right = face_state(right, here, left);
                sides[i + 1].left = face_state(left, here, right);
            }
            left = here;
        }
        work.ghosts[n] = {sides[0].right, sides[count].left};
    }
    if (order == 2) look_beyond();

    sides = work.sides.data();
    for (std::size_t n = 0; n < lines.size(); sides += lines[n++].count + 1) {
        sides[0].left = work.ghosts[n][0];
        sides[lines[n].count].right = work.ghosts[n][1];
    }
}

// Per unit mass.
double Euler::heating(int order, const field::Field& field, int cell, double dt) const {
    if (!mimics_kinetic_) return 0;
    if (scheme_.force_flux == ForceFlux::conservative)
        return order == 1 ? 0.5 * dt * dot(field.cells[cell], field.cells[cell]) : 0;
    const auto& [vx, vy, vz] = scheme_.kinetic_steps.velocities;
    return scheme_.kinetic_steps.order == 1
               ? 0.5 * dot(field.largest, {vx.width(), vy.width(), vz.width()})
               : 0;
}

void Euler::take_fluxes(std::size_t line, std::span<const Sides> sides, Workspace& work) const {
    (mimics_kinetic_ ? kinetic_fluxes : rusanov_fluxes)(sides, work.fluxes);
    for (const grid::Face& face : grid_.lines()[line].faces) {
        if (!face.is_end() || !grid_.end(face.end).is_wall) continue;
        const grid::End& wall = grid_.end(face.end);
        const Primitive& inside = face.side == 0 ? sides.front().right : sides.back().left;
        work.fluxes[face.side * (sides.size() - 1)] =
            wall_flux(wall, work.gases[line][face.side], face.side, inside, wall_factor(wall));
    }
}

// The lines along x come first, and bring the source.
void Euler::forward(std::span<Moments> cells, int order, double dt, Workspace& work) const {
    reconstruct(order, work);
    const Sides* sides = work.sides.data();
    for (std::size_t n = 0; n < grid_.lines().size(); ++n) {
        const grid::Line line = grid_.lines()[n];
        take_fluxes(n, {std::exchange(sides, sides + line.count + 1), line.count + std::size_t{1}},
                    work);
        const double ratio = dt / grid_.spacing(line.axis);
        for (int k = 0; k < line.count; ++k) {
            const int i = line[k];
            const Moments outflow = ratio * (work.fluxes[k + 1] - work.fluxes[k]);
            if (line.axis == 1) {
                cells[i] = cells[i] - turned(outflow, 1);
                continue;
            }
            if (is_vacuum(cells[i].mass))
                cells[i] = {};  // nothing leaves it, so nothing may stay in it
            const Vector3& force = work.field.cells[i];
            const double power =
                dot(work.states[i].velocity, force) + heating(order, work.field, i, dt);
            cells[i] = cells[i] - outflow + dt * (cells[i].mass * Moments{0, force, power});
        }
    }
}

}  // namespace parakin::fluid
