#include "parakin/fluid/drift_diffusion.hpp"

#include "parakin/fluid/flux.hpp"

namespace parakin::fluid {

// An inflow end holds the density of the resting gas that would send in as much mass.
DriftDiffusion::DriftDiffusion(const Settings& settings)
    : dx_(settings.space.axis.width()), drift_(settings) {
    for (int side = 0; side < 2; ++side) {
        Primitive gas = settings.space.boundary[side].gas;
        if (side == 1) gas.velocity[0] = -gas.velocity[0];
        inflow_densities_[side] = rightward_flux(gas).mass / rightward_flux({1, {}, 1}).mass;
    }
}

std::optional<Failure> DriftDiffusion::advance(std::span<Moments> cells, double start,
                                               double end) const {
    field::Drift drift = drift_;
    for (StepClock clock(start, end); !clock.done(); clock.tick()) {
        double dt = 0;
        if (auto failure = drift.update(clock.time(), cells, inflow_densities_)) return failure;
        if (auto failure = drift.plan(clock, 0, dt)) return failure;
        for (int i = 0; i < std::ssize(cells); ++i) {
            cells[i].mass +=
                dt / dx_ *
                (drift.gradient(i + 1) / drift.rate(i + 1) - drift.gradient(i) / drift.rate(i));
        }
    }
    for (Moments& cell : cells) cell = conserved({cell.mass, {}, 1});
    return std::nullopt;
}

}  // namespace parakin::fluid
