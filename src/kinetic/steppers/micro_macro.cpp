#include "kinetic/steppers/micro_macro.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "velocity/combine.hpp"

namespace parakin::kinetic {
namespace {

using velocity::combine;
using velocity::flux_of;
using velocity::HalfSpace;

template <class Value>
velocity::Slabs<Value> faces_of(velocity::Slabs<Value> f, const velocity::Layout& layout) {
    return {f[f.cells()] - velocity::lanes, layout.slab_size(), f.cells() + 1};
}

// Mass is conserved only if M has a mass flux of exactly 0 and a density of exactly 1.
Buffer resting_maxwellian(const velocity::Layout& layout) {
    Buffer slab(layout.slab_size());
    std::copy_n(EmittedSlab(MaxwellianKind::conservative, layout, {1, {}, 1}).data(), slab.size(),
                slab.data());
    return slab;
}

}  // namespace

MicroMacro::MicroMacro(const Domain& domain, const Physics& physics, ForceFlux flux)
    : grid_(domain.grid),
      knudsen_(physics.gas.knudsen),
      layout_(domain.layout),
      cells_(grid_.cells()),
      maxwellian_(resting_maxwellian(layout_)),
      drifting_(resting_maxwellian(layout_)),
      variance_(flux_of(layout_, drifting_.data()).momentum[0]),
      check_ends_(domain.check_ends),
      drift_(grid_, domain.force, physics.gas, domain.steps),
      upwind_(grid_, layout_, flux, Upwind::Diffusion::least),
      other_(layout_.slab_size(), cells_ + 1),
      halo_(grid_, layout_.slab_size(), 1),
      ghosts_(layout_.slab_size(), 2),
      entering_{HalfSpace::leaving(layout_, {1, 0}), HalfSpace::leaving(layout_, {-1, 0})},
      exiting_{HalfSpace::arriving(layout_, {1, 0}), HalfSpace::arriving(layout_, {-1, 0})},
      densities_(cells_),
      currents_(cells_ + 1),
      projector_(layout_),
      projectors_([&] { return std::make_unique<velocity::Projector>(layout_); }) {
    for (int side = 0; side < 2; ++side) {
        if (grid_.is_at(side, BoundaryType::inflow))
            inflows_[side] = std::make_unique<EmittedSlab>(physics.maxwellian, layout_,
                                                           grid_.end(side).gas(domain.start, {}));
    }
}

// `slabs` belong to the cells if `shared` is 0, and to the faces if `shared` is 1. An inflow end
// gets a copy of the nearest slab.
void MicroMacro::fill_ghosts(velocity::ConstDistribution slabs, int shared) {
    halo_.start(slabs, shared);
    halo_.finish();
    const auto inward = [&](int side, int depth) {
        return slabs[side == 0 ? depth : slabs.cells() - 1 - depth];
    };
    for (int side = 0; side < 2; ++side) {
        if (grid_.is_at(side, BoundaryType::specular)) {
            entering_[side].reflect(inward(side, shared), ghosts_[side]);
            exiting_[side].reflect(inward(side, shared), ghosts_[side]);
            continue;
        }
        const double* own = grid_.is_periodic() ? inward(1 - side, shared) : inward(side, 0);
        std::copy_n(grid_.neighbours()[side] ? halo_.beyond(0, side)[0] : own, layout_.slab_size(),
                    ghosts_[side]);
    }
}

// A face gets the mean g of its two cells, each weighted with the other's density, so that beside a
// jump the face does not drain the emptier cell. An inflow face starts in equilibrium: its density
// follows from its g, and would be far off for a g that small ε removes at once.
void MicroMacro::begin(velocity::Distribution f) {
    const velocity::Distribution g = faces_of(f, layout_);
    fill_ghosts(f, 0);
    for (int face = 0; face <= cells_; ++face) {
        const double* left = at(f, face - 1);
        const double* right = at(f, face);
        if (face == 0 && grid_.end_at(0) != nullptr)
            std::swap(left, right);  // the cell comes first
        const double a = projector_.project(left).mass;
        const double b = projector_.project(right).mass;
        const bool inflow = face % cells_ == 0 && grid_.is_at(face / cells_, BoundaryType::inflow);
        const double scale = inflow || is_vacuum(a + b) ? 0 : 1 / (a + b);
        combine(layout_.slab_size(), {scale * b, left}, {scale * a, right},
                {-2 * scale * a * b, maxwellian_.data()}, g[face]);
    }
}

std::optional<Failure> MicroMacro::advance(velocity::Distribution f, double start, double end) {
    const velocity::Distribution kept = faces_of(f, layout_);
    velocity::Distribution g = kept;
    velocity::Distribution next = other_;
    take_densities(f);
    double last_dt = 0;
    for (StepClock clock(start, end);; clock.tick()) {
        if (auto failure = check_ends_(clock.time())) return failure;
        if (auto failure = drift_.update(clock.time(), densities_, prepare_ends(g, clock.time())))
            return failure;
        double dt = 0;
        if (auto failure = clock.done() ? std::nullopt : drift_.plan(clock, knudsen_, dt))
            return failure;
        step_faces(g, 0.5 * (std::exchange(last_dt, dt) + dt), next);
        std::swap(g, next);
        if (clock.done()) break;
        for (int i = 0; i < cells_; ++i)
            densities_[i].mass -=
                dt / (knudsen_ * grid_.width(0, i)) * (currents_[i + 1] - currents_[i]);
    }

    projectors_.for_each(cells_ + 1, [&](int i, velocity::Projector& /*projector*/) {
        if (g[i] != kept[i]) std::copy_n(g[i], layout_.slab_size(), kept[i]);
        if (i == cells_) return;
        combine(layout_.slab_size(), {0.5, g[i]}, {0.5, g[i + 1]},
                {densities_[i].mass, maxwellian_.data()}, f[i]);
    });
    return std::nullopt;
}

// ρ M carries no mass, so the mass flux comes from g alone, where it is free of round-off over ε.
std::vector<Moments> MicroMacro::end_fluxes(velocity::ConstDistribution f, double time) {
    const velocity::ConstDistribution g = faces_of(f, layout_);
    const std::array<double, 2> inflow_densities = prepare_ends(g, time);
    const std::array nearest{projector_.project(f[0]).mass, projector_.project(f[cells_ - 1]).mass};
    const auto beyond = grid_.beyond(nearest, [](int /*side*/, double inside) { return inside; });
    std::vector<Moments> fluxes(2);
    for (int side = 0; side < 2; ++side) {
        std::copy_n(g[side * cells_], layout_.slab_size(), ghosts_[side]);
        fluxes[side] = flux_of(layout_, ghosts_[side]);
        double density = 0.5 * (nearest[side] + beyond[side]);
        if (grid_.is_at(side, BoundaryType::inflow)) density = inflow_densities[side];
        if (grid_.is_at(side, BoundaryType::specular))
            fluxes[side] = {0, {fluxes[side].momentum[0], 0, 0}, 0};
        fluxes[side].momentum[0] += density * variance_;
        fluxes[side] = 1 / knudsen_ * fluxes[side];
    }
    return fluxes;
}

void MicroMacro::take_densities(velocity::ConstDistribution f) {
    projectors_.for_each(cells_, [&](int i, velocity::Projector& projector) {
        densities_[i].mass = projector.project(f[i]).mass;
    });
}

// Fills the ghost faces. Returns ρ on the face of each inflow end: the density with which ρ M + g
// carries in as much mass as the given gas does (Marshak's condition), which stays right as ε → 0.
std::array<double, 2> MicroMacro::prepare_ends(velocity::ConstDistribution g, double time) {
    fill_ghosts(g, 1);
    std::array<double, 2> densities{};
    for (int side = 0; side < 2; ++side) {
        if (!grid_.is_at(side, BoundaryType::inflow)) continue;
        const double* face = g[side * cells_];
        inflows_[side]->become(grid_.end(side).gas(time, {}));
        const double* inflow = inflows_[side]->data();
        double* ghost = ghosts_[side];
        const auto flux_in = [&](const double* slab) { return entering_[side].sums(slab).flux; };
        densities[side] = (flux_in(inflow) - flux_in(face)) / flux_in(maxwellian_.data());
        combine(layout_.slab_size(), {1, inflow}, {-densities[side], maxwellian_.data()}, ghost);
        exiting_[side].combine({1, face}, {0, face}, ghost);
    }
    return densities;
}

// The upwind stencil is prepared for one fixed length of step, and scaled to each face's h.
void MicroMacro::step_faces(velocity::ConstDistribution g, double dt, velocity::Distribution next) {
    const double unit = 0.5 * grid_.axis().narrowest() / layout_.nodes(0).axis.reach();
    upwind_.prepare(unit, drift_.on_faces());
    projectors_.for_each(cells_ + 1, [&](int face, velocity::Projector& projector) {
        double* out = next[face];
        upwind_.apply({at(g, face - 1), g[face], at(g, face + 1)}, face,
                      grid_.axis().gap(grid_.block().begin + face), nullptr, out);

        const double relaxed = -std::expm1(-drift_.rate(face) * dt / (knudsen_ * knudsen_));
        const double h = relaxed * knudsen_ / drift_.rate(face);
        combine(layout_.slab_size(), {1 - relaxed - h / unit, g[face]}, {h / unit, out}, out);
        const Moments moments = projector.project(out);
        const double drive = -h * drift_.gradient(face);
        combine(layout_.slab_size(), {1, out}, {-moments.mass, maxwellian_.data()},
                {drive, drifting_.data()}, out);
        currents_[face] = moments.momentum[0] + drive * variance_;
    });
    for (int side = 0; side < 2; ++side) {
        if (grid_.is_at(side, BoundaryType::specular)) currents_[side * cells_] = 0;
    }
}

}  // namespace parakin::kinetic
