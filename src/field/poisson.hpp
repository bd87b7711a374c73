// The self-consistent field: λ² ∂x E = ρ − background, with E = −∂x φ.
//
// Gauss's law fixes E up to a constant. On a ring E has no mean, at a Neumann end it is 0, and
// between two potentials its mean follows from their difference. The solver takes all the cells, so
// its sums have one order for any split.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "parakin/core/settings.hpp"

namespace parakin::field {

/// Whether no gas, and so no charge, passes an end.
bool keeps_its_gas(const BoundarySettings& end);

class Poisson {
public:
    Poisson(const SpaceSettings& space, const PoissonSettings& poisson);

    /// E at the cell centres.
    void solve(std::span<const Moments> cells, double time, std::span<double> field) const;
    /// φ there, from that E. If no end holds a potential, φ has no mean.
    void integrate(std::span<const double> field, double time, std::span<double> potential) const;

    /// Adds Δt ∂t E, which by Ampère's law is −ρux / λ² up to a constant.
    void advance(std::span<const Moments> cells, double dt, std::span<double> field) const;

    /// The largest plasma frequency, √ρ / λ.
    [[nodiscard]] double frequency(std::span<const Moments> cells) const;

    /// Throws InputError if no end holds a potential and a given background leaves a net charge.
    void require_neutral(std::span<const Moments> cells, const Source& source) const;

private:
    /// Whether no end holds a potential. Then no field line can leave, and the plasma is neutral.
    [[nodiscard]] bool floats() const { return periodic_ || (neumann_[0] && neumann_[1]); }
    [[nodiscard]] double reference_current(std::span<const Moments> cells) const;
    [[nodiscard]] double mean_charge(std::span<const Moments> cells) const;

    double dx_;
    double debye_length_;
    bool periodic_;
    std::array<bool, 2> neumann_{};
    std::array<bool, 2> closed_{};  ///< to the gas
    bool has_background_;
    double length_;
    PoissonSettings ends_;  ///< for their potentials
    std::vector<double> background_;
};

}  // namespace parakin::field
