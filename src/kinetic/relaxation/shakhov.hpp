// Shakhov's operator, Q = τ (S − f), where S is the Maxwellian with the heat flux (1 − Pr) q.
//
// The heat flux after the step follows from that of f*, as q = q* / (1 + Pr s). So S is known,
// and the step is implicit and stable for any s = τ Δt / ε.
//
// On the few nodes of a gas that is too cold for the grid, a heat flux would make S largely
// negative. So the flux fades out as θ falls from Δv²/2, where a run already warns, to Δv²/4.
#pragma once

#include "kinetic/relaxation/bgk.hpp"

namespace parakin::kinetic {

class Shakhov final : public Relaxing {
public:
    Shakhov(const Physics& physics, const velocity::Layout& layout)
        : Relaxing(physics, layout), layout_(layout) {}
    [[nodiscard]] bool works_in_place() const override { return true; }

private:
    bool relax(const double* before, const Relaxation& step, double* after) override;

    const velocity::Layout& layout_;
};

}  // namespace parakin::kinetic
