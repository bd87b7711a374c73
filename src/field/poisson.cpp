#include "field/poisson.hpp"

#include <fmt/format.h>

#include <cmath>

#include "gas/extremes.hpp"
#include "parakin/core/error.hpp"

namespace parakin::field {

// The mean over the domain of value(i), which is given for each cell.
template <class Value>
double Poisson::mean_of(Value value) const {
    double sum = 0;
    for (std::size_t i = 0; i < widths_.size(); ++i) sum += widths_[i] * value(i);
    return sum / length_;
}

Poisson::Poisson(const grid::SpaceAxis& axis, double debye_length,
                 const std::optional<Formula>& background, std::array<End, 2> ends)
    : debye_length_(debye_length),
      periodic_(axis.is_periodic()),
      neumann_{!periodic_ && !ends[0].potential, !periodic_ && !ends[1].potential},
      has_background_(background.has_value()),
      length_(axis.length()),
      ends_(std::move(ends)),
      background_(axis.cells()) {
    for (int i = 0; i < axis.cells(); ++i) {
        widths_.push_back(axis.width(i));
        if (background) background_[i] = (*background)({.x = axis.centre(i)});
    }
    mean_background_ = mean_of([&](std::size_t i) { return background_[i]; });
}

// If no end holds a potential, the mean charge is taken off. Without a given background that mean
// is the default background, and with one it is round-off.
void Poisson::solve(std::span<const Moments> cells, double time, std::span<double> field) const {
    const double offset = floats() ? mean_density(cells) - mean_background_ : 0;
    double face = 0;
    for (std::size_t i = 0; i < cells.size(); ++i) {
        const double rise = (cells[i].mass - background_[i] - offset) * widths_[i] /
                            (debye_length_ * debye_length_);
        field[i] = face + 0.5 * rise;
        face += rise;
    }
    if (neumann_[0]) return;
    const double mean = periodic_ || neumann_[1]
                            ? 0
                            : (ends_[0].potential(time) - ends_[1].potential(time)) / length_;
    const double shift =
        neumann_[1] ? -face : mean - mean_of([&](std::size_t i) { return field[i]; });
    for (double& value : field) value += shift;
}

void Poisson::integrate(std::span<const double> field, double time,
                        std::span<double> potential) const {
    double face = periodic_ || neumann_[0] ? 0 : ends_[0].potential(time);
    for (std::size_t i = 0; i < field.size(); ++i) {
        potential[i] = face - 0.5 * widths_[i] * field[i];
        face -= widths_[i] * field[i];
    }
    if (!floats() && !neumann_[0]) return;
    const double excess = floats() ? mean_of([&](std::size_t i) { return potential[i]; })
                                   : face - ends_[1].potential(time);
    for (double& value : potential) value -= excess;
}

void Poisson::advance(std::span<const Moments> cells, double dt, std::span<double> field) const {
    const double reference = reference_current(cells);
    for (std::size_t i = 0; i < cells.size(); ++i) {
        field[i] -= dt * (cells[i].momentum[0] - reference) / (debye_length_ * debye_length_);
    }
}

double Poisson::frequency(std::span<const Moments> cells) const {
    return std::sqrt(largest_density(cells)) / debye_length_;
}

void Poisson::require_neutral(std::span<const Moments> cells, const std::string& key) const {
    constexpr double tolerance = 1e-5;  // leaves room for the quadrature of a formula in v
    const double density = mean_density(cells);
    if (!floats() || !has_background_ ||
        !(std::abs(density - mean_background_) > tolerance * density))
        return;
    throw InputError(fmt::format(
        "{}: {} must be neutral, but the background's mean is {:.7g} "
        "and the density's {:.7g}; leave the key out to use the latter{}",
        key, periodic_ ? "a periodic plasma" : "a plasma with E = 0 at both ends", mean_background_,
        density, periodic_ ? "" : ", or give an end a number in model.poisson.potential"));
}

// The current that leaves E as it is: the one through a Neumann end, or else the mean.
double Poisson::reference_current(std::span<const Moments> cells) const {
    for (int side = 0; side < 2; ++side) {
        if (neumann_[side] && ends_[side].closed) return 0;
    }
    if (neumann_[0] || neumann_[1]) return (neumann_[0] ? cells.front() : cells.back()).momentum[0];
    return mean_of([&](std::size_t i) { return cells[i].momentum[0]; });
}

double Poisson::mean_density(std::span<const Moments> cells) const {
    return mean_of([&](std::size_t i) { return cells[i].mass; });
}

}  // namespace parakin::field
