#include "field/poisson.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "parakin/core/error.hpp"

namespace parakin::field {
namespace {

Moments mean_of(std::span<const Moments> cells) {
    return 1.0 / static_cast<double>(cells.size()) *
           std::accumulate(cells.begin(), cells.end(), Moments());
}

double mean_of(std::span<const double> values) {
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

}  // namespace

bool keeps_its_gas(const BoundarySettings& end) {
    return end.type == BoundaryType::specular ||
           (end.is_wall() && end.absorbed() == 0 && !end.moves(0));
}

Poisson::Poisson(const SpaceSettings& space, const PoissonSettings& poisson)
    : dx_(space.axis.width()),
      debye_length_(poisson.debye_length),
      periodic_(space.periodic()),
      has_background_(poisson.background.has_value()),
      length_(space.axis.upper - space.axis.lower),
      ends_(poisson),
      background_(space.axis.cells) {
    for (int i = 0; has_background_ && i < space.axis.cells; ++i)
        background_[i] = (*poisson.background)({.x = space.axis.centre(i)});
    for (int side = 0; side < 2 && !periodic_; ++side) {
        const BoundaryType type = space.boundary[side].type;
        neumann_[side] = poisson.chosen_condition(side, type) == FieldCondition::neumann;
        closed_[side] = keeps_its_gas(space.boundary[side]);
    }
}

// A plasma that floats loses its mean charge, which is the default background or else round-off.
void Poisson::solve(std::span<const Moments> cells, double time, std::span<double> field) const {
    const double offset = floats() ? mean_charge(cells) : 0;
    double face = 0;
    for (std::size_t i = 0; i < cells.size(); ++i) {
        const double rise =
            (cells[i].mass - background_[i] - offset) * dx_ / (debye_length_ * debye_length_);
        field[i] = face + 0.5 * rise;
        face += rise;
    }
    if (neumann_[0]) return;
    const double mean =
        periodic_ ? 0 : (ends_.potential_at(0, time) - ends_.potential_at(1, time)) / length_;
    const double shift = neumann_[1] ? -face : mean - mean_of(field);
    for (double& value : field) value += shift;
}

void Poisson::integrate(std::span<const double> field, double time,
                        std::span<double> potential) const {
    double face = periodic_ || neumann_[0] ? 0 : ends_.potential_at(0, time);
    for (std::size_t i = 0; i < field.size(); ++i) {
        potential[i] = face - 0.5 * dx_ * field[i];
        face -= dx_ * field[i];
    }
    if (!floats() && !neumann_[0]) return;
    const double excess = floats() ? mean_of(potential) : face - ends_.potential_at(1, time);
    for (double& value : potential) value -= excess;
}

void Poisson::advance(std::span<const Moments> cells, double dt, std::span<double> field) const {
    const double reference = reference_current(cells);
    for (std::size_t i = 0; i < cells.size(); ++i) {
        field[i] -= dt * (cells[i].momentum[0] - reference) / (debye_length_ * debye_length_);
    }
}

double Poisson::frequency(std::span<const Moments> cells) const {
    double densest = 0;
    for (const Moments& cell : cells) densest = std::max(densest, cell.mass);
    return std::sqrt(densest) / debye_length_;
}

void Poisson::require_neutral(std::span<const Moments> cells, const Source& source) const {
    constexpr double tolerance = 1e-5;  // leaves room for the quadrature of a formula in v
    const double density = mean_of(cells).mass;
    if (!floats() || !has_background_ || !(std::abs(mean_charge(cells)) > tolerance * density))
        return;
    throw InputError(fmt::format(
        "{}: {} must be neutral, but the background's mean is {:.7g} "
        "and the density's {:.7g}; leave the key out to use the latter{}",
        source.locate("model.poisson.background"),
        periodic_ ? "a periodic plasma" : "a plasma with E = 0 at both ends", mean_of(background_),
        density, periodic_ ? "" : ", or give an end a number in model.poisson.potential"));
}

// The current that leaves E as it is: the one through a Neumann end, or else the mean.
double Poisson::reference_current(std::span<const Moments> cells) const {
    for (int side = 0; side < 2; ++side) {
        if (neumann_[side] && closed_[side]) return 0;
    }
    if (neumann_[0] || neumann_[1]) return (neumann_[0] ? cells.front() : cells.back()).momentum[0];
    return mean_of(cells).momentum[0];
}

double Poisson::mean_charge(std::span<const Moments> cells) const {
    return mean_of(cells).mass - mean_of(background_);
}

}  // namespace parakin::field
