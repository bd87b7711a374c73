#include "parakin/kinetic/micro_macro.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "parakin/kinetic/emitter.hpp"
#include "parakin/kinetic/end_fluxes.hpp"
#include "parakin/velocity/combine.hpp"

namespace parakin::kinetic {
namespace {

using velocity::combine;

template <class Value>
velocity::Slabs<Value> faces_of(velocity::Slabs<Value> f, const velocity::Layout& layout) {
    return {f[f.cells()] - velocity::lanes, layout.slab_size(), f.cells() + 1};
}

// Mass is conserved only if M has exactly none of its own flux and a density of 1.
Buffer resting_maxwellian(Settings settings, const velocity::Layout& layout) {
    settings.kinetic.maxwellian = MaxwellianKind::conservative;
    return emitted_slab(settings, layout, {1, {}, 1});
}

}  // namespace

MicroMacro::MicroMacro(const Settings& settings, const velocity::Layout& layout)
    : settings_(settings),
      layout_(layout),
      cells_(settings.space.axis.cells),
      maxwellian_(resting_maxwellian(settings, layout)),
      drifting_(resting_maxwellian(settings, layout)),
      variance_(flux_of(layout, drifting_.data()).momentum[0]),
      drift_(settings),
      upwind_(settings.space.axis, layout, Upwind::Diffusion::least),
      other_(layout.slab_size(), cells_ + 1),
      ghosts_(layout.slab_size(), 2),
      densities_(cells_),
      currents_(cells_ + 1),
      projector_(layout),
      projectors_([&] { return std::make_unique<velocity::Projector>(layout); }) {
    for (int side = 0; side < 2; ++side) {
        if (end_type(side) == BoundaryType::inflow)
            inflows_[side] = emitted_slab(settings, layout, settings.space.boundary[side].gas);
    }
}

// Each cell's g is weighted with the other's density, so that beside a jump the face does not drain
// the emptier cell. An inflow face starts in equilibrium: its density follows from its g, and would
// be far off for a g that small ε removes at once.
void MicroMacro::begin(velocity::Distribution f) {
    const velocity::Distribution g = faces_of(f, layout_);
    const Inward from_left(f, 0);
    for (int face = 0; face <= cells_; ++face) {
        const bool at_end = !settings_.space.periodic() && (face == 0 || face == cells_);
        const double* left = at_end ? f[std::min(face, cells_ - 1)] : from_left[face - 1];
        const double* right = at_end ? left : from_left[face];
        if (at_end && end_type(face / cells_) == BoundaryType::specular) {
            reflect(layout_, left, ghosts_[0]);
            right = ghosts_[0];
        }
        const double a = projector_.project(left).mass;
        const double b = projector_.project(right).mass;
        const double scale =
            at_end && end_type(face / cells_) == BoundaryType::inflow ? 0 : 1 / (a + b);
        combine(layout_.slab_size(), {scale * b, left}, {scale * a, right},
                {-2 * scale * a * b, maxwellian_.data()}, g[face]);
    }
}

std::optional<Failure> MicroMacro::advance(velocity::Distribution f, double start, double end) {
    const double knudsen = settings_.model.knudsen;
    const velocity::Distribution kept = faces_of(f, layout_);
    velocity::Distribution g = kept;
    velocity::Distribution next = other_;
    take_densities(f);
    double last_dt = 0;
    for (StepClock clock(start, end);; clock.tick()) {
        if (auto failure = drift_.update(clock.time(), densities_, prepare_ends(g))) return failure;
        double dt = 0;
        if (auto failure = clock.done() ? std::nullopt : drift_.plan(clock, knudsen, dt))
            return failure;
        step_faces(g, 0.5 * (std::exchange(last_dt, dt) + dt), next);
        std::swap(g, next);
        if (clock.done()) break;
        const double ratio = dt / (knudsen * settings_.space.axis.width());
        for (int i = 0; i < cells_; ++i)
            densities_[i].mass -= ratio * (currents_[i + 1] - currents_[i]);
    }

    projectors_.for_each(cells_ + 1, [&](int i, velocity::Projector& /*projector*/) {
        if (g[i] != kept[i]) std::copy_n(g[i], layout_.slab_size(), kept[i]);
        if (i == cells_) return;
        combine(layout_.slab_size(), {0.5, g[i]}, {0.5, g[i + 1]},
                {densities_[i].mass, maxwellian_.data()}, f[i]);
    });
    return std::nullopt;
}

// ρ M carries no mass, so that flux comes from g alone, where it is free of round-off over ε.
std::array<Moments, 2> MicroMacro::end_fluxes(velocity::ConstDistribution f) {
    const velocity::ConstDistribution g = faces_of(f, layout_);
    const std::array<double, 2> inflow_densities = prepare_ends(g);
    const std::array nearest{projector_.project(f[0]).mass, projector_.project(f[cells_ - 1]).mass};
    std::array<Moments, 2> fluxes;
    for (int side = 0; side < 2; ++side) {
        std::copy_n(g[side * cells_], layout_.slab_size(), ghosts_[side]);
        fluxes[side] = flux_of(layout_, ghosts_[side]);
        double density =
            settings_.space.periodic() ? 0.5 * (nearest[0] + nearest[1]) : nearest[side];
        if (end_type(side) == BoundaryType::inflow) density = inflow_densities[side];
        if (end_type(side) == BoundaryType::specular)
            fluxes[side] = {0, {fluxes[side].momentum[0], 0, 0}, 0};
        fluxes[side].momentum[0] += density * variance_;
        fluxes[side] = 1 / settings_.model.knudsen * fluxes[side];
    }
    return fluxes;
}

void MicroMacro::take_densities(velocity::ConstDistribution f) {
    projectors_.for_each(cells_, [&](int i, velocity::Projector& projector) {
        densities_[i].mass = projector.project(f[i]).mass;
    });
}

double MicroMacro::entering_flux(int side, const double* slab) {
    projector_.project(slab);
    return one_way_flux(layout_, projector_.sum(velocity::sum_1), side == 0 ? 1 : -1);
}

// Fills the ghost faces. Returns ρ on the face of each inflow end: that with which ρ M + g carries
// in as much mass as the given gas does (Marshak's condition), which stays right as ε → 0.
std::array<double, 2> MicroMacro::prepare_ends(velocity::ConstDistribution g) {
    std::array<double, 2> densities{};
    for (int side = 0; side < 2; ++side) {
        const Inward faces(g, side);
        if (end_type(side) == BoundaryType::periodic) {
            std::copy_n(faces[-2], layout_.slab_size(), ghosts_[side]);  // the end faces are one
        } else if (end_type(side) == BoundaryType::specular) {
            reflect(layout_, faces[1], ghosts_[side]);
        } else {
            const double* inflow = inflows_[side].data();
            densities[side] = (entering_flux(side, inflow) - entering_flux(side, faces[0])) /
                              entering_flux(side, maxwellian_.data());
            combine(layout_.slab_size(), {1, inflow}, {-densities[side], maxwellian_.data()},
                    ghosts_[side]);
            copy_one_way(layout_, faces[0], side == 0 ? -1 : 1, ghosts_[side]);
        }
    }
    return densities;
}

// The upwind stencil is prepared for one fixed length of step, and scaled to each face's h.
void MicroMacro::step_faces(velocity::ConstDistribution g, double dt, velocity::Distribution next) {
    const double knudsen = settings_.model.knudsen;
    const double unit = 0.5 * settings_.space.axis.width() / layout_.nodes(0).axis.reach();
    upwind_.prepare(unit, drift_.on_faces());
    projectors_.for_each(cells_ + 1, [&](int face, velocity::Projector& projector) {
        Neighbourhood slabs;
        slabs[-1] = face > 0 ? g[face - 1] : ghosts_[0];
        slabs[0] = g[face];
        slabs[1] = face < cells_ ? g[face + 1] : ghosts_[1];
        double* out = next[face];
        upwind_.apply(slabs, face, nullptr, out);

        const double relaxed = -std::expm1(-drift_.rate(face) * dt / (knudsen * knudsen));
        const double h = relaxed * knudsen / drift_.rate(face);
        combine(layout_.slab_size(), {1 - relaxed - h / unit, g[face]}, {h / unit, out}, out);
        const Moments moments = projector.project(out);
        const double drive = -h * drift_.gradient(face);
        combine(layout_.slab_size(), {1, out}, {-moments.mass, maxwellian_.data()},
                {drive, drifting_.data()}, out);
        currents_[face] = moments.momentum[0] + drive * variance_;
    });
    for (int side = 0; side < 2; ++side) {
        if (end_type(side) == BoundaryType::specular) currents_[side * cells_] = 0;
    }
}

}  // namespace parakin::kinetic
