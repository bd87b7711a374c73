// Q(f, f) − Q(M, M) at one velocity, from what a spectral method finds there.
//
// Far from the bulk of the gas every partner is beyond the method's reach, so ν would vanish and
// whatever is there would stream freely for ever. The true ν is least at the peak of M, and grows
// with the speed. Where the computed ν is below such a floor, the missing frequency relaxes f
// towards M.
//
// The missing frequency is a loss without its gain, and in the bulk would damp the heat flux too
// much. So the floor rises only where the gas has next to no molecules.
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
          per_law_(at_peak / kernel.frequency().at(0)),
          law_(kernel.frequency()),
          coldness_(1 / gas.temperature) {}

    /// `gain` is the difference of the two gains.
    [[nodiscard]] double operator()(const Vector3& velocity, double gain, AtVelocity f,
                                    AtVelocity maxwellian) const {
        const Vector3 c{velocity[0] - drift_[0], velocity[1] - drift_[1], velocity[2] - drift_[2]};
        const double square = coldness_ * dot(c, c);
        const double risen = std::clamp((square - rises_from) / (risen_at - rises_from), 0.0, 1.0);
        const double floor =
            least_ + risen * (std::min(per_law_ * law_.at(square), most_) - least_);
        const double missing = std::max(0.0, floor - maxwellian.frequency);
        return gain - f.value * f.frequency + maxwellian.value * maxwellian.frequency +
               missing * (maxwellian.value - f.value);
    }

private:
    static constexpr double rises_from = 25, risen_at = 49;  ///< |v − u|²/θ

    Vector3 drift_;
    double least_;
    double most_;
    double per_law_;
    FrequencyLaw law_;
    double coldness_;
};

}  // namespace parakin::kinetic
