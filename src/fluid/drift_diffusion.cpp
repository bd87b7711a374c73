#include "fluid/drift_diffusion.hpp"

#include <utility>

#include "fluid/flux.hpp"
#include "gas/conserved.hpp"

namespace parakin::fluid {

DriftDiffusion::DriftDiffusion(grid::Grid grid, field::Drift drift, grid::EndCheck check_ends)
    : grid_(std::move(grid)), drift_(std::move(drift)), check_ends_(std::move(check_ends)) {}

// An inflow end holds the density of the resting gas that would send in as much mass.
std::array<double, 2> DriftDiffusion::inflow_densities(double time) const {
    std::array<double, 2> densities{};
    for (int side = 0; side < 2; ++side) {
        if (!grid_.is_at(side, BoundaryType::inflow)) continue;
        const Primitive gas = grid_.end(side).gas(time, {});
        densities[side] =
            rightward_flux(side == 0 ? gas : mirrored(gas)).mass / rightward_flux({1, {}, 1}).mass;
    }
    return densities;
}

std::optional<Failure> DriftDiffusion::advance(std::span<Moments> cells, double start,
                                               double end) const {
    field::Drift drift = drift_;
    std::vector<double> per_width(cells.size());
    for (int i = 0; i < std::ssize(cells); ++i) per_width[i] = 1 / grid_.width(0, i);
    for (StepClock clock(start, end); !clock.done(); clock.tick()) {
        double dt = 0;
        if (auto failure = check_ends_(clock.time())) return failure;
        if (auto failure = drift.update(clock.time(), cells, inflow_densities(clock.time())))
            return failure;
        if (auto failure = drift.plan(clock, 0, dt)) return failure;
        for (int i = 0; i < std::ssize(cells); ++i) {
            cells[i].mass +=
                dt * per_width[i] *
                (drift.gradient(i + 1) / drift.rate(i + 1) - drift.gradient(i) / drift.rate(i));
        }
    }
    for (Moments& cell : cells) cell = conserved({cell.mass, {}, 1});
    return std::nullopt;
}

}  // namespace parakin::fluid
