#include "parakin/field/drift.hpp"

#include <algorithm>
#include <cmath>

namespace parakin::field {

Drift::Drift(const Settings& settings)
    : settings_(settings),
      force_(settings),
      field_(force_.initial()),
      densities_(settings.space.axis.cells + 1),
      gradients_(densities_.size()),
      rates_(densities_.size()) {}

std::optional<Failure> Drift::update(double time, std::span<const Moments> cells,
                                     const std::array<double, 2>& inflow_densities) {
    const int count = static_cast<int>(cells.size());
    const auto beyond = [&](int side, double nearest, double farthest) {
        const BoundaryType type = settings_.space.boundary[side].type;
        if (type == BoundaryType::inflow) return 2 * inflow_densities[side] - nearest;
        return type == BoundaryType::periodic ? farthest : nearest;
    };
    force_.update(field_, time, cells);
    average_to_faces(settings_.space, field_, faces_);
    const double per_length = 1 / settings_.space.axis.width();
    for (int face = 0; face <= count; ++face) {
        const double left =
            face > 0 ? cells[face - 1].mass : beyond(0, cells.front().mass, cells.back().mass);
        const double right =
            face < count ? cells[face].mass : beyond(1, cells.back().mass, cells.front().mass);
        densities_[face] = 0.5 * (left + right);
        gradients_[face] = (right - left) * per_length - faces_.cells[face][0] * densities_[face];
        rates_[face] = settings_.model.rate(densities_[face], 1);

        const int cell = std::min(face, count - 1);
        if (!(cells[cell].mass > 0 && rates_[face] > 0 &&
              std::isfinite(cells[cell].mass + rates_[face]))) {
            return Failure{time, cell, conserved({cells[cell].mass, {}, 1})};
        }
    }
    return std::nullopt;
}

std::optional<Failure> Drift::plan(StepClock& clock, double knudsen, double& dt) const {
    dt = clock.plan(diffusive_step_limit(settings_, field_, knudsen,
                                         *std::min_element(rates_.begin(), rates_.end())));
    if (clock.feasible()) return std::nullopt;
    return Failure{clock.time(), field_.strongest_cell(), {}};
}

}  // namespace parakin::field
