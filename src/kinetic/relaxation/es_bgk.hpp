// The ellipsoidal operator, Q = Pr τ (G − f), where the Gaussian G has the stress (1 − 1/Pr) σ.
//
// The stress after the step follows from that of f*, as σ = σ* / (1 + s). So G is known, and the
// step is implicit and stable for any s = τ Δt / ε. G is no product of one factor for each axis, so
// the operator needs the full layout.
#pragma once

#include "kinetic/relaxation/bgk.hpp"
#include "kinetic/relaxation/conservation.hpp"

namespace parakin::kinetic {

class EsBgk final : public Relaxing {
public:
    EsBgk(const Physics& physics, const velocity::Layout& layout)
        : Relaxing(physics, layout), layout_(layout), conservation_(physics.maxwellian, layout) {}

    Frequency find_target(const double* f, double* out) override {
        return {gas.prandtl * Relaxing::find_target(f, out).value};
    }

private:
    bool relax(const double* before, const Relaxation& step, double* after) override;

    const velocity::Layout& layout_;
    Conservation conservation_;
};

}  // namespace parakin::kinetic
