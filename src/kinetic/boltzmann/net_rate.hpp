// Q(f, f) − Q(M, M) at one velocity, from what a spectral method finds there.
//
// Far from the bulk of the gas every partner is beyond the method's reach, so ν would vanish and
// whatever is there would stream freely for ever. The true ν is least at the peak of M, and grows
// at least as the speed itself would make it. Where the computed ν is lower, the missing frequency
// relaxes f towards M.
#pragma once

#include <algorithm>
#include <cmath>

#include "kinetic/boltzmann/kernel.hpp"

namespace parakin::kinetic {

/// A distribution and its collision frequency, at one velocity.
struct AtVelocity {
    double value;
    double frequency;
};

class NetRate {
public:
    /// `at_peak` is the computed ν at the peak of the Maxwellian of `gas`.
    NetRate(const Kernel& kernel, const Primitive& gas, double at_peak)
        : drift_(gas.velocity),
          least_(at_peak),
          most_(std::max(at_peak, kernel.largest_frequency(gas))),
          constant_(at_peak * kernel.frequency().constant / kernel.frequency().at(0)),
          growing_(at_peak * kernel.frequency().growing / kernel.frequency().at(0) /
                   std::sqrt(gas.temperature)) {}

    /// `gain` is the difference of the two gains.
    [[nodiscard]] double operator()(const Vector3& velocity, double gain, AtVelocity f,
                                    AtVelocity maxwellian) const {
        const Vector3 c{velocity[0] - drift_[0], velocity[1] - drift_[1], velocity[2] - drift_[2]};
        const double floor =
            std::min(std::max(constant_ + growing_ * std::sqrt(dot(c, c)), least_), most_);
        const double missing = std::max(0.0, floor - maxwellian.frequency);
        return gain - f.value * f.frequency + maxwellian.value * maxwellian.frequency +
               missing * (maxwellian.value - f.value);
    }

private:
    Vector3 drift_;
    double least_;
    double most_;
    double constant_;
    double growing_;
};

}  // namespace parakin::kinetic
