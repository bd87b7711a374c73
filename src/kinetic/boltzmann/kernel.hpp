// The collision kernel B = C |v − v*|^γ b(χ) / 4π, with γ = 2 − 2ω, and how often molecules collide
// under it. Carleman's form has b ∝ (sin χ)^(½ − ω) in the deflection χ, and the radial one b = 1.
#pragma once

#include <array>
#include <cmath>
#include <numbers>

#include "kinetic/collision.hpp"

namespace parakin::kinetic {

/// C, such that the viscosity is ε θ^ω.
double kernel_constant(double omega);

/// ν = constant + growing · √(offset + c²), where c = |v − u|/√θ.
struct FrequencyLaw {
    static constexpr double offset = 8 / std::numbers::pi;

    [[nodiscard]] double at(double square) const {
        return constant + growing * std::sqrt(offset + square);
    }

    double constant = 0;
    double growing = 0;
};

class Kernel {
public:
    Kernel(const Physics& physics, const std::array<Axis, 3>& axes);

    /// γ
    [[nodiscard]] double power() const { return power_; }
    /// The mean of C b(χ) (1 − P(cos χ)) over the sphere, for Legendre's polynomial P of the
    /// degree 2 or 4.
    [[nodiscard]] double cross_section(int degree) const;

    /// ρ θ^(1−ω), which is the unit of the rates in a gas.
    [[nodiscard]] double rate(const Primitive& gas) const;
    /// The collision frequency ν in a Maxwellian, in that unit. It is exact at c = 0, and within a
    /// few percent at other speeds.
    [[nodiscard]] const FrequencyLaw& frequency() const { return frequency_; }
    /// β: the frequency of a molecule at the largest relative speed that the box can hold.
    [[nodiscard]] double largest_frequency(const Primitive& gas) const;

private:
    /// A speed to the power γ, from its square.
    [[nodiscard]] double of_square(double square) const;

    double power_;
    double sine_power_;  ///< in b
    double total_;       ///< the mean of C b over the sphere
    FrequencyLaw frequency_;
    double reach_ = 0;  ///< the largest relative speed
};

}  // namespace parakin::kinetic
