// The self-consistent field: λ² ∂x E = ρ − background, with E = −∂x φ.
//
// That fixes E up to a constant, which is its mean: zero if periodic, and otherwise what the
// potentials of the ends give. It takes all the cells, so its sums have one order for any split.
#pragma once

#include <span>
#include <vector>

#include "parakin/core/settings.hpp"

namespace parakin::field {

class Poisson {
public:
    Poisson(const Axis& axis, bool periodic, const PoissonSettings& poisson);

    /// E at the cell centres.
    void solve(std::span<const Moments> cells, double time, std::span<double> field) const;
    /// φ there, from that E. On a ring it has no mean.
    void integrate(std::span<const double> field, double time, std::span<double> potential) const;

    /// Adds Δt ∂t E, which by Ampère's law is −(ρux − its mean) / λ².
    void advance(std::span<const Moments> cells, double dt, std::span<double> field) const;

    /// The largest plasma frequency, √ρ / λ.
    [[nodiscard]] double frequency(std::span<const Moments> cells) const;

    /// Throws InputError if the domain is periodic and a given background leaves it charged.
    void require_neutral(std::span<const Moments> cells, const Source& source) const;

private:
    [[nodiscard]] double mean_charge(std::span<const Moments> cells) const;

    double dx_;
    double debye_length_;
    bool periodic_;
    bool has_background_;
    double length_;
    PoissonSettings ends_;  ///< for their potentials
    std::vector<double> background_;
};

}  // namespace parakin::field
