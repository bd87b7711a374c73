// Between a slab of the full layout and one of transverse sums. Those of the planar layout are
// over vz alone, so that each vy is fitted on its own.
#pragma once

#include "core/buffer.hpp"
#include "parakin/core/moments.hpp"
#include "velocity/layout.hpp"

namespace parakin::velocity {

/// Each thread needs its own. The layouts must outlive it, and have the same symmetry.
class TransverseFit {
public:
    TransverseFit(const Layout& full, const Layout& sums);

    void sum(const double* slab, double* sums) const;

    /// For each vx, the slab that has these sums and is a Gaussian in (vy, vz), at the velocity and
    /// the temperature of `gas`, times a combination of their weights. It uses up `sums`.
    void spread(const Primitive& gas, double* sums, double* slab);

private:
    void sample_gaussian(const Primitive& gas);

    const Layout& full_;
    const Layout& sums_;
    std::ptrdiff_t planes_;
    std::ptrdiff_t nodes_;  ///< the rows of the full layout in one plane
    std::ptrdiff_t count_;  ///< the sums in one plane
    Buffer weights_;        ///< as [sum][node]
    Buffer shares_;         ///< the weights times the node's area
    Buffer areas_;
    Buffer gaussian_;
    Buffer orthogonal_;  ///< the weights, made orthogonal under the Gaussian
    Buffer duals_;       ///< as [node][sum]
};

}  // namespace parakin::velocity
