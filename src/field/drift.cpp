#include "field/drift.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "gas/extremes.hpp"

namespace parakin::field {

Drift::Drift(const grid::Grid& grid, Force force, Gas gas, const StepRule& steps, double least_rate)
    : grid_(grid),
      gas_(std::move(gas)),
      steps_(steps),
      least_rate_(least_rate),
      force_(std::move(force)),
      field_(force_.initial()),
      densities_(grid.cells() + 1),
      gradients_(densities_.size()),
      rates_(densities_.size()) {
    for (int face = grid.block().begin; face <= grid.block().end; ++face)
        per_gap_.push_back(1 / grid.axis().gap(face));
}

std::optional<Failure> Drift::update(double time, std::span<const Moments> cells,
                                     const std::array<double, 2>& inflow_densities) {
    const int count = static_cast<int>(cells.size());
    const auto [before, after] = grid_.beyond(
        std::array{cells.front().mass, cells.back().mass}, [&](int side, double inside) {
            return grid_.is_at(side, BoundaryType::inflow) ? 2 * inflow_densities[side] - inside
                                                           : inside;
        });
    force_.update(field_, time, cells);
    force_.average_to_faces(field_, faces_);
    for (int face = 0; face <= count; ++face) {
        const double left = face > 0 ? cells[face - 1].mass : before;
        const double right = face < count ? cells[face].mass : after;
        densities_[face] = 0.5 * (left + right);
        gradients_[face] =
            (right - left) * per_gap_[face] - faces_.cells[face][0] * densities_[face];
        rates_[face] = std::max(gas_.rate(densities_[face], 1), least_rate_);
    }

    std::array extremes{largest_density(cells), -*std::ranges::min_element(rates_)};
    grid_.group().maximum(extremes);
    slowest_ = -extremes[1];
    std::optional<Failure> failure;
    for (int i = 0; i < count && !failure; ++i) {
        const double density = cells[i].mass;
        if (!((density >= 0 || is_thin(density, extremes[0])) && rates_[i] > 0 &&
              rates_[i + 1] > 0 && std::isfinite(density + rates_[i] + rates_[i + 1])))
            failure = Failure{time, i, conserved({density, {}, 1})};
    }
    return grid_.first_failure(failure);
}

std::optional<Failure> Drift::plan(StepClock& clock, double knudsen, double& dt) const {
    dt = clock.plan(steps_.diffusive_limit(field_, knudsen, slowest_));
    if (clock.feasible()) return std::nullopt;
    return force_.runaway(field_, clock.time());
}

}  // namespace parakin::field
