// The general propagator, one stage per pass: transport T is explicit and collisions Q are
// implicit.
//
// Order 1 is one stage. Order 2 is ARS(2,2,2), with γ = 1 − 1/√2 and δ = 1 − 1/2γ:
//
//   f1 = f + γ Δt (T f + Q f1)
//   f2 = f + Δt (δ T f + (1 − δ) T f1 + (1 − γ) Q f1 + γ Q f2)
//
// It ends on an implicit stage, so it keeps its order as ε → 0. Without collisions Heun's method
// takes its place, since that makes no new extrema.
#pragma once

#include <memory>

#include "parakin/field/force.hpp"
#include "parakin/kinetic/end_fluxes.hpp"
#include "parakin/kinetic/propagator.hpp"
#include "parakin/kinetic/sweep.hpp"

namespace parakin::kinetic {

class Stepper final : public Propagator {
public:
    Stepper(const Settings& settings, const velocity::Layout& layout);

    std::optional<Failure> advance(velocity::Distribution f, double start, double end) override;
    std::array<Moments, 2> end_fluxes(velocity::ConstDistribution f) override {
        return ends_.measure(f);
    }

private:
    std::optional<Failure> first_order_step(velocity::Distribution f, double time, double dt);
    std::optional<Failure> second_order_step(velocity::Distribution f, double time, double dt);

    Settings settings_;
    field::Force force_;
    field::Field field_;
    std::unique_ptr<Transport> transport_;
    Sweep sweep_;
    EndFluxes ends_;
    velocity::SlabArray carry_;  ///< what the second stage needs of the first
};

}  // namespace parakin::kinetic
