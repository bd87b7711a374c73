// The damping of a strong flow. The correction is then an implicit step in a pseudo-time, and the
// damping is 1/Δt in crossings of the domain.
//
// There is none until a correction is too large to trust. From then on the damping follows the
// corrections, so as to keep them at the trusted size, and it vanishes as they do.
#pragma once

#include <algorithm>

namespace parakin::coupling {

/// The size of a correction is the mean norm of its scaled moments.
class PseudoTime {
public:
    [[nodiscard]] double damping() const { return damping_; }

    /// Whether a correction may be taken. If not, the damping rises for another try.
    bool accepts(double size) {
        if (size < 3 * trusted_) return true;
        damping_ = std::clamp(damping_ * std::min(10.0, size / trusted_), least_at_first, most);
        return false;
    }

    /// After a correction has been taken.
    void follow(double size) {
        damping_ = std::min(most, damping_ * std::clamp(size / trusted_, 0.2, 2.0));
        if (damping_ < negligible) damping_ = 0;
    }

    /// After the iteration has gone astray, in a flow whose moments vary by so much.
    void distrust(double variation) {
        trusted_ = std::max(0.3 * std::min(trusted_, variation), 1e-3 * trusted_);
        damping_ = std::clamp(4 * damping_, least_at_first, most);
    }

private:
    static constexpr double negligible = 1e-2, least_at_first = 3, most = 1e4;

    double damping_ = 0;
    double trusted_ = 0.3;
};

}  // namespace parakin::coupling
