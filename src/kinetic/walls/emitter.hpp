// An end that gives off a Maxwellian M: an inflow, or a wall.
//
// The gas that reaches the end sets f on the face for the velocities that leave. The end keeps the
// part σ of it, which is 1 for an inflow and 0 for a diffuse wall. For those that enter,
//
//   f = σ M + (1 − σ) (α ρw M + (1 − α) f(mirrored)),   with ρw such that the last term returns all
//   mass.
//
// A wall that vibrates with the speed U stays in place. Its M moves with it, and ρw is such that no
// mass passes in its frame.
#pragma once

#include "core/buffer.hpp"
#include "kinetic/walls/boundary.hpp"
#include "velocity/separable.hpp"

namespace parakin::kinetic {

/// The slab of one Maxwellian at a time.
class EmittedSlab {
public:
    /// Throws InputError if the grid has none for this gas.
    EmittedSlab(MaxwellianKind kind, const velocity::Layout& layout, const Primitive& gas);

    /// If there is none, the slab holds NaN, which fails the next step.
    void become(const Primitive& gas);
    [[nodiscard]] const Primitive& gas() const { return gas_; }
    [[nodiscard]] const double* data() const { return slab_.data(); }

private:
    velocity::Maxwellian maxwellian_;
    velocity::Separable term_;
    Primitive gas_;
    Buffer slab_;
};

/// Σ |v| marginal over the nodes with one sign, where `marginal` is f summed over the other axes.
double one_way_flux(const velocity::Nodes& nodes, const double* marginal, int sign);

class Emitter final : public Boundary {
public:
    explicit Emitter(const Site& site);

    void set_gas(const Primitive& gas) override;
    void fill(const Inward& f, bool sloped, velocity::Distribution ghosts) override;

private:
    /// The part of the slope from the second cell to the first that goes on to the face. It leaves
    /// there at least half of the mass that the first sends to the end, and of its energy along the
    /// axis.
    double usable_slope(const Inward& f);
    /// f summed over the other two axes. It lasts until the next call.
    const double* marginal_of(const double* slab);
    /// The mass that the entering or the leaving velocities of a slab carry, in the wall's frame.
    double mass_flux(const double* slab, bool entering);

    const velocity::Layout& layout_;
    grid::End end_;
    int axis_;
    int inward_;  ///< the sign of the entering velocities
    Buffer sums_;
    EmittedSlab emitted_;
    double emitted_flux_ = 0;
    Buffer face_;
    Buffer returned_;
};

}  // namespace parakin::kinetic
