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

Poisson::Poisson(const Axis& axis, bool periodic, const PoissonSettings& poisson)
    : dx_(axis.width()),
      debye_length_(poisson.debye_length),
      periodic_(periodic),
      has_background_(poisson.background.has_value()),
      length_(axis.upper - axis.lower),
      ends_(poisson),
      background_(axis.cells) {
    for (int i = 0; has_background_ && i < axis.cells; ++i)
        background_[i] = (*poisson.background)({.x = axis.centre(i)});
}

// On a ring the mean charge is taken out. That is the default background, and otherwise round-off.
void Poisson::solve(std::span<const Moments> cells, double time, std::span<double> field) const {
    const double offset = periodic_ ? mean_charge(cells) : 0;
    double face = 0;
    for (std::size_t i = 0; i < cells.size(); ++i) {
        const double rise =
            (cells[i].mass - background_[i] - offset) * dx_ / (debye_length_ * debye_length_);
        field[i] = face + 0.5 * rise;
        face += rise;
    }
    const double mean =
        periodic_ ? 0 : (ends_.potential_at(0, time) - ends_.potential_at(1, time)) / length_;
    const double shift = mean - mean_of(field);
    for (double& value : field) value += shift;
}

void Poisson::integrate(std::span<const double> field, double time,
                        std::span<double> potential) const {
    double face = periodic_ ? 0 : ends_.potential_at(0, time);
    for (std::size_t i = 0; i < field.size(); ++i) {
        potential[i] = face - 0.5 * dx_ * field[i];
        face -= dx_ * field[i];
    }
    const double mean = periodic_ ? mean_of(potential) : 0;
    for (double& value : potential) value -= mean;
}

void Poisson::advance(std::span<const Moments> cells, double dt, std::span<double> field) const {
    const double mean_current = mean_of(cells).momentum[0];
    for (std::size_t i = 0; i < cells.size(); ++i) {
        field[i] -= dt * (cells[i].momentum[0] - mean_current) / (debye_length_ * debye_length_);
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
    if (!periodic_ || !has_background_ || !(std::abs(mean_charge(cells)) > tolerance * density))
        return;
    throw InputError(
        fmt::format("{}: a periodic plasma must be neutral, but the background's mean is {:.7g} "
                    "and the density's {:.7g}; leave the key out to use the latter",
                    source.locate("model.poisson.background"), mean_of(background_), density));
}

double Poisson::mean_charge(std::span<const Moments> cells) const {
    return mean_of(cells).mass - mean_of(background_);
}

}  // namespace parakin::field
