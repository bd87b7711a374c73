// Takes a slab to other velocity nodes.
//
// The Maxwellian that f contains is built anew on the other nodes, and only the rest of f is
// interpolated. The error is then a small part of the stress and the heat flux, however weak those
// are.
#pragma once

#include <array>

#include "velocity/moment_fit.hpp"
#include "velocity/separable.hpp"

namespace parakin::velocity {

/// Each thread needs its own. The layouts must outlive it, differ only in their axes, and not be
/// folded.
class Resampler {
public:
    Resampler(const Layout& from, const Layout& to);

    /// The largest part of a slab's mass that lies beyond the new range of any one axis.
    [[nodiscard]] double part_outside(const double* slab);

    /// `out` gets the moments of `slab`, which are given, and no value more negative than `slab`
    /// has. False if the new nodes cannot show such an f.
    [[nodiscard]] bool resample(const Moments& moments, const double* slab, double* out);

private:
    /// The largest multiple of the old Maxwellian, up to 1, that lies below f in its bulk.
    [[nodiscard]] double maxwellian_share(const double* slab, const double* maxwellian) const;
    /// Interpolates `work_[0]`, which it uses up.
    void interpolate(double* out);

    const Layout& from_;
    const Layout& to_;
    Maxwellian old_maxwellian_;
    Maxwellian new_maxwellian_;
    Separable old_term_;
    Separable new_term_;
    MomentFit fit_;
    std::array<Buffer, 3> weights_;  ///< as [old][new] along vx, and [new][old] along vy and vz
    std::array<Buffer, 2> work_;
};

}  // namespace parakin::velocity
