// Shakhov's operator, Q = τ (S − f), where S is the Maxwellian with the heat flux (1 − Pr) q.
//
// The heat flux after the step follows from that of f*, as q = q* / (1 + Pr s). That gives S, so
// the step is implicit and stable for any s = τ Δt / ε.
#pragma once

#include "parakin/kinetic/bgk.hpp"

namespace parakin::kinetic {

class Shakhov final : public Relaxing {
public:
    Shakhov(const Settings& settings, const velocity::Layout& layout)
        : Relaxing(settings, layout, velocity::all_sums) {}

private:
    bool relax(const double* before, double stiffness, double* after) override;
};

}  // namespace parakin::kinetic
