// Gives a slab prescribed conserved moments, by a small change that keeps the sign of f.
#pragma once

#include "core/buffer.hpp"
#include "velocity/projection.hpp"

namespace parakin::velocity {

/// Whether a row is a sum with an odd weight, which has either sign though f is positive.
bool is_signed(const Layout& layout, int row);

/// Each thread needs its own. The layout must outlive it, and must not be folded.
class MomentFit {
public:
    explicit MomentFit(const Layout& layout);

    /// Raises the values below `floor` to it, but for the signed rows, and then multiplies f by
    /// a + b·v + c |v|², where v has the axes that the layout keeps. Along any other axis the gas
    /// is shifted. False if no positive factor gives the moments; the slab is then spoilt.
    [[nodiscard]] bool fit(const Moments& wanted, double floor, double* slab);

private:
    /// The factor is 1 + constant + linear · c + quadratic · |c|², with c = v − u.
    struct Tilt {
        double constant = 0;
        Vector3 linear{};
        double quadratic = 0;
    };

    /// out = slab · max(start + the tilt's polynomial, least), with the shifts.
    void apply(const Tilt& tilt, double start, double least, const double* slab, double* out);
    [[nodiscard]] Tilt newton_step(const Moments& error, const double* slab);

    const Layout& layout_;
    Projector projector_;
    Vector3 origin_{};  ///< u
    Buffer along_;      ///< the tilt's terms in vx
    Buffer trial_;
};

}  // namespace parakin::velocity
