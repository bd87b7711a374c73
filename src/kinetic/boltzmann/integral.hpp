// What the ways to take the Boltzmann integral have in common. The kernel is C |v − v*|^γ / 4π,
// with γ = 2 − 2ω.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include "velocity/maxwellian.hpp"

namespace parakin::kinetic {

/// An integral holds workspace, so each thread needs its own.
class Integral {
public:
    virtual ~Integral() = default;

    /// out = Q(f, f) − Q(M, M), where M is the Maxwellian of f. The second term is only the
    /// method's error at M, so taking it off keeps M exactly at rest. Returns the largest collision
    /// frequency ν.
    virtual double evaluate(const double* slab, const velocity::Maxwellian& maxwellian,
                            double* out) = 0;

    /// How large the negative values that the method's error leaves in the tails are, as a part of
    /// the largest change, on a grid that resolves f. To cut off more adds noise to the fourth
    /// moments.
    [[nodiscard]] virtual double ripples() const = 0;
};

/// C, such that the viscosity is ε θ^ω. The first Chapman-Enskog approximation falls short of the
/// true one by a factor, known at ω = ½, ¾ and 1 and a parabola between.
inline double kernel_constant(double omega) {
    const double s = 4 * (1 - omega);
    const double correction = 1 + 0.004 * s * (2 - s) + 0.016034 * s * (s - 1) / 2;
    return correction * 15 / 8 * std::sqrt(std::numbers::pi) * std::pow(4, omega - 0.5) /
           std::tgamma(4.5 - omega);
}

/// A distribution and its collision frequency, at one velocity.
struct AtVelocity {
    double value;
    double frequency;
};

/// Q(f, f) − Q(M, M) at one velocity, from the difference of their gains.
///
/// Far from the bulk of the gas every partner is beyond the method's reach, so ν would vanish and
/// whatever is there would stream freely for ever. The true ν is least at the peak of M. Where
/// the computed ν is lower still, the missing frequency relaxes f towards M.
inline double net_rate(double gain, AtVelocity f, AtVelocity maxwellian, double frequency_at_peak) {
    const double missing = std::max(0.0, frequency_at_peak - maxwellian.frequency);
    return gain - f.value * f.frequency + maxwellian.value * maxwellian.frequency +
           missing * (maxwellian.value - f.value);
}

}  // namespace parakin::kinetic
