// An end that gives off a Maxwellian M: an inflow, or a wall.
//
// The end keeps the part σ of the gas that arrives, which is 1 for an inflow and 0 for a diffuse
// wall. With the accommodation α, the velocities that leave it have
//
//   f = σ M + (1 − σ) (α ρw Mw + (1 − α) f(mirrored)),
//
// where ρw is such that the last bracket returns all the mass that arrives. A wall that vibrates
// stays in place. Its M moves with it, and ρw is such that no mass passes in the wall's frame.
//
// Mw is M, unless the thermal accommodation αT is below 1. Its temperature is then such that each
// molecule leaves with the energy e + αT (eM − e) in the wall's frame, where e is what the
// molecules bring and eM what those of M would take away.
#pragma once

#include <optional>

#include "core/buffer.hpp"
#include "kinetic/walls/wall.hpp"
#include "velocity/projection.hpp"
#include "velocity/separable.hpp"

namespace parakin::kinetic {

/// The slab of one Maxwellian at a time.
class EmittedSlab {
public:
    /// Throws InputError if the grid has no Maxwellian for this gas.
    EmittedSlab(MaxwellianKind kind, const velocity::Layout& layout, const Primitive& gas);

    /// For a gas without a Maxwellian the slab holds NaN, which fails the next step.
    void become(const Primitive& gas);
    [[nodiscard]] bool exists() const { return !std::isnan(slab_[0]); }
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
    /// What a wall needs whose thermal accommodation is below 1.
    struct Tempering {
        EmittedSlab returned;  ///< Mw
        velocity::Projector projector;
        Buffer spare;
    };

    /// Finds Mw for the gas that arrives.
    const double* temper(Tempering& work, const double* face) const;
    /// The mean energy, in the wall's frame, of the molecules of a slab that cross in a half-space.
    double energy_of(const velocity::HalfSpace& half, const double* slab, Tempering& work) const;

    const velocity::Layout& layout_;
    velocity::Normal normal_;
    double absorbed_;
    grid::Accommodation accommodation_;
    EmittedSlab emitted_;             ///< M, at the density 1
    velocity::HalfSpace::Sums sent_;  ///< its sums over the velocities that leave
    std::optional<Tempering> tempering_;
};

}  // namespace parakin::kinetic
