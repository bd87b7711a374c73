#include "fluid/euler.hpp"

#include <algorithm>
#include <utility>

#include "core/time_step.hpp"
#include "fluid/slopes.hpp"
#include "gas/conserved.hpp"
#include "gas/extremes.hpp"
#include "grid/face_frame.hpp"

namespace parakin::fluid {

Euler::Euler(grid::Grid grid, field::Force force, EulerOptions options)
    : grid_(std::move(grid)),
      cut_(grid_),
      force_(std::move(force)),
      options_(std::move(options)),
      mimics_kinetic_(options_.flux == FluxKind::kinetic) {
    const auto mean_width = [&](int a) { return grid_.axis(a).length() / grid_.axis(a).cells(); };
    metrics_.fill({Metric()});
    for (int a = 0; a < grid_.dimensions(); ++a) {
        const grid::SpaceAxis& axis = grid_.axis(a);
        speed_weights_[a] = mean_width(0) / mean_width(a);
        metrics_[a].clear();
        for (int i = grid_.block(a).begin; i < grid_.block(a).end; ++i) {
            const double width = axis.width(i);
            metrics_[a].push_back({1 / width,
                                   1 / std::min({axis.width(i - 1), width, axis.width(i + 1)}),
                                   slope_weight(axis, i)});
        }
    }
}

std::optional<Failure> Euler::advance(std::span<Moments> cells, double start, double end) const {
    const std::size_t lines = grid_.lines().size();
    Workspace work{std::vector<Primitive>(cells.size()),
                   std::vector<FaceStates>(grid_.dimensions() * cells.size() + lines),
                   std::vector<Moments>(std::max(grid_.block(0).size(), grid_.block(1).size()) + 1),
                   {},
                   force_.initial(),
                   std::vector<std::array<Primitive, 2>>(lines),
                   std::vector<std::array<Primitive, 2>>(lines)};
    cut_.empty_guests(cells);
    for (StepClock clock(start, end);; clock.tick()) {
        if (auto failure = prepare_stage(cells, clock.time(), work)) return failure;
        if (clock.done()) break;
        const double dt = clock.plan(step_limit(work, end - start));
        if (!clock.feasible()) return force_.runaway(work.field, clock.time());

        if (options_.order == 1 || !take_heun_step(cells, clock.time(), dt, work)) {
            force_.look_ahead(work.field, dt);
            take_stage(cells, 1, dt, work);
        }
        after_step(cells, dt);
    }
    cut_.fill_guests(cells);
    return std::nullopt;
}

bool Euler::take_heun_step(std::span<Moments> cells, double time, double dt,
                           Workspace& work) const {
    work.before.assign(cells.begin(), cells.end());
    take_stage(cells, 2, dt, work);
    if (!prepare_stage(cells, time + dt, work)) {
        take_stage(cells, 2, dt, work);
        for (std::size_t i = 0; i < cells.size(); ++i) cells[i] = 0.5 * (cells[i] + work.before[i]);
        const auto is_valid = [](const Moments& cell) { return is_gas_or_vacuum(primitive(cell)); };
        if (grid_.maximum(std::ranges::all_of(cells, is_valid) ? 0 : 1) == 0) return true;
    }
    std::copy(work.before.begin(), work.before.end(), cells.begin());
    prepare_stage(cells, time, work);
    return false;
}

std::optional<Failure> Euler::prepare_stage(std::span<const Moments> cells, double time,
                                            Workspace& work) const {
    if (auto failure = options_.check_ends(time)) return failure;

    for (std::size_t cell = 0; cell < cells.size(); ++cell)
        work.states[cell] = primitive(cells[cell]);

    // A volume is stable up to a Courant number of 1, which is twice a whole cell's default.
    cut_.take(cells, time);
    double rate = 0.5 * cut_.crossing_rate();
    std::optional<Failure> failure;
    for (int j = 0, cell = 0; j < grid_.block(1).size(); ++j) {
        for (int i = 0; i < grid_.block(0).size(); ++i, ++cell) {
            const Primitive& state = work.states[cell];
            rate = std::max(rate, crossing_rate(state, {i, j}));
            const double speed = speed_weights_[0] * fastest_wave(state, 0) +
                                 speed_weights_[1] * fastest_wave(state, 1);
            if ((!is_gas_or_vacuum(state) || speed > options_.speed_limit) && !failure)
                failure = Failure{time, cell, cells[cell]};
        }
    }
    for (std::size_t n = 0; n < grid_.lines().size(); ++n) {
        const grid::Line& line = grid_.lines()[n];
        for (const grid::Face& face : line.faces) {
            if (!face.is_end()) continue;
            const Primitive gas = grid_.gas_at(face, time);
            work.end_gases[n][face.side] = gas;
            if (grid_.end(face.end).absorbed > 0)
                rate = std::max(rate, crossing_rate(gas, grid_.index(line.outermost(face.side))));
        }
    }
    std::array largest{rate, largest_density(cells), failure ? 1.0 : 0.0};
    grid_.group().maximum(largest);
    if (largest[2] > 0) return grid_.first_failure(failure);
    work.crossing_rate = largest[0];
    work.densest = largest[1];
    force_.update(work.field, time, cells);
    return std::nullopt;
}

double Euler::crossing_rate(const Primitive& state, grid::Index index) const {
    return fastest_wave(state, 0) * metrics_[0][index[0]].per_least_width +
           fastest_wave(state, 1) * metrics_[1][index[1]].per_least_width;
}

double Euler::step_limit(const Workspace& work, double duration) const {
    double limit = options_.cfl / work.crossing_rate;
    if (work.field.frequency > 0)
        limit = std::min(limit, options_.cfl / (3 * work.field.frequency));
    if (!mimics_kinetic_) return limit;
    return std::min(
        limit, duration / count_steps(duration, options_.kinetic_steps.kinetic_limit(work.field)));
}

void Euler::reconstruct(int order, Workspace& work) const {
    const std::vector<grid::Line>& lines = grid_.lines();
    const auto look_beyond = [&] {
        grid_.look_beyond(std::span(work.ghosts), [&](int line, int side, const Primitive& inside) {
            const grid::Face& face = lines[line].faces[side];
            return turned(beyond_face(face, grid_.end(face.end).outside, work.end_gases[line][side],
                                      turned(inside, face.axis)),
                          face.axis);
        });
    };
    const auto state = [&](const grid::Line& line, int i) {
        return turned(work.states[line[i]], line.axis);
    };
    for (std::size_t n = 0; n < lines.size(); ++n)
        work.ghosts[n] = {state(lines[n], 0), state(lines[n], lines[n].count - 1)};
    look_beyond();

    FaceStates* faces = work.faces.data();
    for (std::size_t n = 0; n < lines.size(); faces += lines[n++].count + 1) {
        const int count = lines[n].count;
        for (int i = 0; i < count; ++i) faces[i].right = faces[i + 1].left = state(lines[n], i);
        if (order == 1) continue;
        for (const grid::Face& face : lines[n].faces) {
            if (face.end == grid::Face::cut)
                work.ghosts[n][face.side] =
                    turned(cut_.link_at(lines[n], face.side).ghost, face.axis);
        }
        const Metric* metrics = &metrics_[lines[n].axis][lines[n].start[lines[n].axis]];
        Primitive left = work.ghosts[n][0];
        for (int i = 0; i < count; ++i) {
            const Primitive here = faces[i].right;
            const Primitive& right = i + 1 < count ? faces[i + 1].right : work.ghosts[n][1];
            if (!is_steep(left, here, work.densest) && !is_steep(here, right, work.densest)) {
                faces[i].right = face_state(right, here, left, metrics[i].slope_weight);
                faces[i + 1].left = face_state(left, here, right, metrics[i].slope_weight);
            }
            left = here;
        }
        work.ghosts[n] = {faces[0].right, faces[count].left};
    }
    if (order == 2) look_beyond();

    faces = work.faces.data();
    for (std::size_t n = 0; n < lines.size(); faces += lines[n++].count + 1) {
        faces[0].left = work.ghosts[n][0];
        faces[lines[n].count].right = work.ghosts[n][1];
    }
}

// The power for a unit of mass with which the kinetic scheme's flux in velocity heats the gas.
// Rusanov's flux has ½ Emax Δv at order 1. The conservative flux has the ½ E² Δt that forward Euler
// would lose.
double Euler::heating(int order, const field::Field& field, int cell, double dt) const {
    if (!mimics_kinetic_) return 0;
    if (options_.force_flux == ForceFlux::conservative)
        return order == 1 ? 0.5 * dt * dot(field.cells[cell], field.cells[cell]) : 0;
    const auto& [vx, vy, vz] = options_.kinetic_steps.velocities;
    return options_.kinetic_steps.order == 1
               ? 0.5 * dot(field.largest, {vx.width(), vy.width(), vz.width()})
               : 0;
}

void Euler::take_fluxes(std::size_t line, std::span<const FaceStates> faces,
                        Workspace& work) const {
    (mimics_kinetic_ ? kinetic_fluxes : rusanov_fluxes)(faces, work.fluxes);
    for (const grid::Face& face : grid_.lines()[line].faces) {
        Moments flux;  // into the line
        if (face.end == grid::Face::cut) {
            flux = -1 * cut_.link_at(grid_.lines()[line], face.side).inflow;
        } else if (face.is_end() && grid_.end(face.end).is_wall) {
            const Primitive& inside = face.side == 0 ? faces.front().right : faces.back().left;
            flux = inflow(face, work.end_gases[line][face.side], turned(inside, face.axis));
        } else {
            continue;
        }
        work.fluxes[face.side * (faces.size() - 1)] =
            face.normal[face.axis] * turned(flux, face.axis);
    }
}

Moments Euler::inflow(const grid::Face& face, const Primitive& other,
                      const Primitive& inside) const {
    FaceStates states{in_frame_of(face, other), in_frame_of(face, inside)};
    Moments flux;
    if (face.is_end() && grid_.end(face.end).is_wall) {
        const Wall wall{grid_.end(face.end).absorbed, grid_.accommodation_at(face), states.left};
        flux = wall_flux(wall, states.right, wall_factor(wall));
    } else {
        if (face.is_end()) states.left = grid_.end(face.end).outside(states.left, states.right);
        (mimics_kinetic_ ? kinetic_fluxes : rusanov_fluxes)({&states, 1}, {&flux, 1});
    }
    return from_frame_of(face, flux);
}

// The lines along x come first, and add the force's source too.
void Euler::take_stage(std::span<Moments> cells, int order, double dt, Workspace& work) const {
    cut_.find(order, work.densest, std::bind_front(&Euler::inflow, this));
    reconstruct(order, work);
    const FaceStates* faces = work.faces.data();
    for (std::size_t n = 0; n < grid_.lines().size(); ++n) {
        const grid::Line line = grid_.lines()[n];
        take_fluxes(n, {std::exchange(faces, faces + line.count + 1), line.count + std::size_t{1}},
                    work);
        const Metric* metrics = &metrics_[line.axis][line.start[line.axis]];
        for (int k = 0; k < line.count; ++k) {
            const int i = line[k];
            const Moments outflow =
                dt * metrics[k].per_width * (work.fluxes[k + 1] - work.fluxes[k]);
            cells[i] = line.axis == 1 ? cells[i] - turned(outflow, 1)
                                      : forced(cells[i], i, order, dt, work, outflow);
        }
    }
    for (const auto& [cell, rate] : cut_.rates())
        cells[cell] = forced(cells[cell], cell, order, dt, work, -dt * rate);
}

Moments Euler::forced(Moments moments, int cell, int order, double dt, const Workspace& work,
                      const Moments& outflow) const {
    // Nothing leaves a vacuum, so no momentum or energy may stay in one.
    if (is_vacuum(moments.mass)) moments = {};
    const Vector3& force = work.field.cells[cell];
    const double power =
        dot(work.states[cell].velocity, force) + heating(order, work.field, cell, dt);
    return moments - outflow + dt * (moments.mass * Moments{0, force, power});
}

}  // namespace parakin::fluid
