// The self-consistent field: λ² ∂x E = ρ − background, with E = −∂x φ.
//
// Gauss's law fixes E up to a constant. On a ring E has no mean, at a Neumann end it is 0, and
// between two potentials its mean follows from their difference. The solver takes all the cells, so
// its sums have one order for any split.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "grid/space_axis.hpp"
#include "parakin/core/formula.hpp"
#include "parakin/core/moments.hpp"

namespace parakin::field {

class Poisson {
public:
    /// What the field meets at one end of an axis that is not periodic.
    struct End {
        std::function<double(double time)> potential;  ///< empty at a Neumann end, where E = 0
        bool closed = false;                           ///< whether no gas, and so no charge, passes
    };

    /// The default background is 0, or the mean density if no end holds a potential.
    Poisson(const grid::SpaceAxis& axis, double debye_length,
            const std::optional<Formula>& background, std::array<End, 2> ends);

    /// E at the cell centres.
    void solve(std::span<const Moments> cells, double time, std::span<double> field) const;
    /// φ at the cell centres, from E there. If no end holds a potential, φ has no mean.
    void integrate(std::span<const double> field, double time, std::span<double> potential) const;

    /// Adds Δt ∂t E to the field, which by Ampère's law is −ρux / λ² up to a constant.
    void advance(std::span<const Moments> cells, double dt, std::span<double> field) const;

    /// The largest plasma frequency, √ρ / λ.
    [[nodiscard]] double frequency(std::span<const Moments> cells) const;

    /// Throws InputError if no end holds a potential and a given background leaves a net charge.
    /// The message starts with `key`.
    void require_neutral(std::span<const Moments> cells, const std::string& key) const;

private:
    /// Whether no end holds a potential. Then no field line can leave, and the plasma is neutral.
    [[nodiscard]] bool floats() const { return !ends_[0].potential && !ends_[1].potential; }
    [[nodiscard]] double reference_current(std::span<const Moments> cells) const;
    [[nodiscard]] double mean_density(std::span<const Moments> cells) const;
    template <class Value>
    [[nodiscard]] double mean_of(Value value) const;

    double debye_length_;
    bool periodic_;
    std::array<bool, 2> neumann_;
    bool has_background_;
    double length_;
    std::array<End, 2> ends_;
    std::vector<double> widths_;
    std::vector<double> background_;
    double mean_background_ = 0;
};

}  // namespace parakin::field
