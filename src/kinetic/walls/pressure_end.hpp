// An opening that holds the static pressure. It sends in a Maxwellian with its own temperature and
// with the velocity of the gas beside it. The density is such that the gas on the opening, which is
// what arrives and what is sent, has the end's pressure.
//
// Gas enters at the speed of sound at most. A stream that leaves faster than sound carries so few
// molecules back that the end has no hold on it.
#pragma once

#include "kinetic/walls/emitter.hpp"

namespace parakin::kinetic {

class PressureEnd final : public Wall {
public:
    explicit PressureEnd(const Site& site);

    [[nodiscard]] Approach approach() const override { return Approach::extrapolated; }
    void emit(const Primitive& gas, double* face) override;

private:
    /// ⅓ Σ |v − u|² f, with the u of the gas that is sent.
    double pressure_of(const double* slab);

    velocity::Normal normal_;
    velocity::Projector projector_;
    EmittedSlab emitted_;
    Buffer sent_;  ///< the half of the Maxwellian that enters
};

}  // namespace parakin::kinetic
