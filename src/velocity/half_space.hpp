// The velocities that cross a plane in one direction: those that arrive at a wall, or those that
// leave it.
#pragma once

#include <memory>

#include "core/buffer.hpp"
#include "core/threads.hpp"
#include "velocity/combine.hpp"
#include "velocity/layout.hpp"
#include "velocity/normal.hpp"

namespace parakin::velocity {

class SlantedMirror;

/// Serves one thread.
class HalfSpace {
public:
    /// Σ f, Σ c f and Σ c³ f over the half-space and over Δvx, where c is the speed across the
    /// plane.
    struct Sums {
        double mass = 0;
        double flux = 0;
        double energy_flux = 0;
    };

    /// The velocities that move along a wall's normal, and all others. The layout must outlive
    /// them.
    static HalfSpace leaving(const Layout& layout, Normal normal) { return {layout, normal, true}; }
    static HalfSpace arriving(const Layout& layout, Normal normal) {
        return {layout, normal, false};
    }

    [[nodiscard]] Sums sums(const double* slab) const;

    // `combine` and `reflect` write only the half-space's own values of `out`, which may be a slab
    // that they read.
    void combine(Scaled a, Scaled b, double* out) const;
    /// out(v) = slab(the mirror image of v), on axes that are symmetric about 0.
    void reflect(const double* slab, double* out) const;

private:
    HalfSpace(const Layout& layout, Normal normal, bool leaves);

    const Layout& layout_;
    Normal normal_;  ///< into the half-space
    /// The next two serve a plane across an axis.
    Range rows_;                                     ///< that hold any of its velocities
    Buffer inside_;                                  ///< a row: 1 at its nodes, and 0 at the others
    mutable std::shared_ptr<SlantedMirror> mirror_;  ///< built at the first reflection
};

}  // namespace parakin::velocity
