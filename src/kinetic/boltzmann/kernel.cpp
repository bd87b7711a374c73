#include "kinetic/boltzmann/kernel.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "kinetic/boltzmann/spectral_box.hpp"

namespace parakin::kinetic {

// The first Chapman-Enskog approximation falls short of the true viscosity by a factor, known at
// ω = ½, ¾ and 1 and a parabola between.
double kernel_constant(double omega) {
    const double s = 4 * (1 - omega);
    const double correction = 1 + 0.004 * s * (2 - s) + 0.016034 * s * (s - 1) / 2;
    return correction * 15 / 8 * std::sqrt(std::numbers::pi) * std::pow(4, omega - 0.5) /
           std::tgamma(4.5 - omega);
}

// The viscosity goes with the mean of b sin²χ, which is ⅔ for b = 1.
Kernel::Kernel(const Physics& physics, const std::array<Axis, 3>& axes)
    : power_(2 - 2 * physics.gas.viscosity_index.value()),
      sine_power_(physics.integral == IntegralKind::radial ? 0 : 0.5 * (power_ - 1)),
      total_(kernel_constant(1 - 0.5 * power_) * 2 / 3 * (3 + sine_power_) / (2 + sine_power_)) {
    constexpr double offset = FrequencyLaw::offset,
                     typical = 9;  // the c² at which the law is fitted
    const double at_rest =
        total_ * std::pow(2, 0.5 * power_) * std::tgamma(1.5 + 0.5 * power_) / std::tgamma(1.5);
    frequency_.growing = at_rest * (std::pow(1 + typical / offset, 0.5 * power_) - 1) /
                         (std::sqrt(offset + typical) - std::sqrt(offset));
    frequency_.constant = at_rest - frequency_.growing * std::sqrt(offset);
    for (const Axis& axis : axes)
        reach_ = std::max(reach_, reach_over_side * (axis.upper - axis.lower));
}

double Kernel::cross_section(int degree) const {
    const double second = 1 / (3 + sine_power_);  // the means of cos²χ and cos⁴χ under b
    const double fourth = 3 * second / (5 + sine_power_);
    return total_ *
           (1 - (degree == 2 ? (3 * second - 1) / 2 : (35 * fourth - 30 * second + 3) / 8));
}

double Kernel::rate(const Primitive& gas) const { return gas.density * of_square(gas.temperature); }

double Kernel::largest_frequency(const Primitive& gas) const {
    return total_ * gas.density *
           of_square(reach_ * reach_ + FrequencyLaw::offset * gas.temperature);
}

double Kernel::of_square(double square) const {
    return power_ == 1 ? std::sqrt(square) : std::pow(square, 0.5 * power_);
}

}  // namespace parakin::kinetic
