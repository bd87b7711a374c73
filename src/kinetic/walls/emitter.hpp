// An end that gives off a Maxwellian M: an inflow, or a wall.
//
// The end keeps the part σ of the gas that arrives, which is 1 for an inflow and 0 for a diffuse
// wall. With the accommodation α, the velocities that leave it have
//
//   f = σ M + (1 − σ) (α ρw M + (1 − α) f(mirrored)),
//
// where ρw is such that the last bracket returns all the mass that arrives. A wall that vibrates
// stays in place. Its M moves with it, and ρw is such that no mass passes in the wall's frame.
#pragma once

#include "core/buffer.hpp"
#include "kinetic/walls/wall.hpp"
#include "velocity/separable.hpp"

namespace parakin::kinetic {

/// The slab of one Maxwellian at a time.
class EmittedSlab {
public:
    /// Throws InputError if the grid has no Maxwellian for this gas.
    EmittedSlab(MaxwellianKind kind, const velocity::Layout& layout, const Primitive& gas);

    /// For a gas without a Maxwellian the slab holds NaN, which fails the next step.
    void become(const Primitive& gas);
    [[nodiscard]] const Primitive& gas() const { return gas_; }
    [[nodiscard]] const double* data() const { return slab_.data(); }

private:
    velocity::Maxwellian maxwellian_;
    velocity::Separable term_;
    Primitive gas_;
    Buffer slab_;
};

class Emitter final : public Wall {
public:
    explicit Emitter(const Site& site);

    [[nodiscard]] Approach approach() const override { return Approach::extrapolated; }
    void emit(const Primitive& gas, double* face) override;

private:
    velocity::Normal normal_;
    double absorbed_;
    double accommodation_;
    EmittedSlab emitted_;
    velocity::HalfSpace::Sums sent_;  ///< the sums of M over the velocities that leave
};

}  // namespace parakin::kinetic
