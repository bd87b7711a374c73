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

Poisson::Poisson(const grid::SpaceAxis& axis, double debye_length,
                 const std::optional<Formula>& background, std::array<End, 2> ends)
    : dx_(axis.length() / axis.cells()),
      debye_length_(debye_length),
      periodic_(axis.is_periodic()),
      neumann_{!periodic_ && !ends[0].potential, !periodic_ && !ends[1].potential},
      has_background_(background.has_value()),
      length_(axis.length()),
      ends_(std::move(ends)),
      background_(axis.cells()) {
    for (int i = 0; background && i < axis.cells(); ++i)
        background_[i] = (*background)({.x = axis.centre(i)});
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
    const double mean = periodic_ || neumann_[1]
                            ? 0
                            : (ends_[0].potential(time) - ends_[1].potential(time)) / length_;
    const double shift = neumann_[1] ? -face : mean - mean_of(field);
    for (double& value : field) value += shift;
}

void Poisson::integrate(std::span<const double> field, double time,
                        std::span<double> potential) const {
    double face = periodic_ || neumann_[0] ? 0 : ends_[0].potential(time);
    for (std::size_t i = 0; i < field.size(); ++i) {
        potential[i] = face - 0.5 * dx_ * field[i];
        face -= dx_ * field[i];
    }
    if (!floats() && !neumann_[0]) return;
    const double excess = floats() ? mean_of(potential) : face - ends_[1].potential(time);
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

void Poisson::require_neutral(std::span<const Moments> cells, const std::string& key) const {
    constexpr double tolerance = 1e-5;  // leaves room for the quadrature of a formula in v
    const double density = mean_of(cells).mass;
    if (!floats() || !has_background_ || !(std::abs(mean_charge(cells)) > tolerance * density))
        return;
    throw InputError(
        fmt::format("{}: {} must be neutral, but the background's mean is {:.7g} "
                    "and the density's {:.7g}; leave the key out to use the latter{}",
                    key, periodic_ ? "a periodic plasma" : "a plasma with E = 0 at both ends",
                    mean_of(background_), density,
                    periodic_ ? "" : ", or give an end a number in model.poisson.potential"));
}

// The current that leaves E as it is: the one through a Neumann end, or else the mean.
double Poisson::reference_current(std::span<const Moments> cells) const {
    for (int side = 0; side < 2; ++side) {
        if (neumann_[side] && ends_[side].closed) return 0;
    }
    if (neumann_[0] || neumann_[1]) return (neumann_[0] ? cells.front() : cells.back()).momentum[0];
    return mean_of(cells).momentum[0];
}

double Poisson::mean_charge(std::span<const Moments> cells) const {
    return mean_of(cells).mass - mean_of(background_);
}

}  // namespace parakin::field
