// An end that gives off a Maxwellian: an inflow, or a diffuse wall.
//
// The gas that reaches the end sets f on the face for the velocities that leave. For those that
// enter,
//
//   inflow:  f = M
//   wall:    f = α ρw M + (1 − α) f(−vx),   with ρw such that no mass passes.
#pragma once

#include "parakin/core/buffer.hpp"
#include "parakin/kinetic/boundary.hpp"

namespace parakin::kinetic {

/// The slab of an end's Maxwellian. Throws InputError if the grid has none.
Buffer emitted_slab(const Settings& settings, const velocity::Layout& layout, const Primitive& gas);

/// Σ |vx| marginal over the velocities with one sign, where `marginal` is f summed over vy and vz.
double one_way_flux(const velocity::Layout& layout, const double* marginal, int sign);

/// Copies the velocities with one sign of vx.
void copy_one_way(const velocity::Layout& layout, const double* slab, int sign, double* out);

class Emitter final : public Boundary {
public:
    Emitter(const Settings& settings, const velocity::Layout& layout, int side);

    void fill(const Inward& f, velocity::Distribution ghosts) override;

private:
    /// The mass that the entering or the leaving velocities of a slab carry.
    double mass_flux(const double* slab, bool entering);

    const velocity::Layout& layout_;
    BoundarySettings end_;
    int inward_;  ///< the sign of the entering vx
    Buffer sums_;
    Buffer emitted_;
    double emitted_flux_;
    Buffer face_;
    Buffer returned_;
};

}  // namespace parakin::kinetic
