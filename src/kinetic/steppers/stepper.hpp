// The general propagator, one stage per pass: transport T is explicit and collisions Q are
// implicit.
//
// Order 1 is one stage. Order 2 is ARS(2,2,2), with γ = 1 − 1/√2 and δ = 1 − 1/2γ:
//
//   f1 = f + γ Δt (T f + Q f1)
//   f2 = f + Δt (δ T f + (1 − δ) T f1 + (1 − γ) Q f1 + γ Q f2)
//
// ARS ends on an implicit stage, so it keeps its order as ε → 0. But δ < 0, so f may turn negative.
// Without collisions, and in a step that starts with a steep jump, Heun's method takes its place:
//
//   f1 = f + Δt (T f + Q f1)
//   f2 = ½ f + ½ (f1 + Δt (T f1 + Q f2))
//
// Heun's step is a mean of first-order steps, so it keeps f positive as they do. The order is 2 in
// transport and as ε → 0, and 1 in the rate of relaxation.
//
// T and Q are the same in both methods, so both have the same steady states. A flow near the bound
// of what counts as steep may go back and forth between them, and settles all the same.
#pragma once

#include <memory>

#include "field/force.hpp"
#include "kinetic/steppers/pass.hpp"
#include "kinetic/steppers/propagator.hpp"

namespace parakin::kinetic {

class Stepper final : public Propagator {
public:
    /// When the ranks meet to look for a failure. A coarse model's stages are too short to pay for
    /// a meeting after each.
    enum class Checks { every_stage, when_needed };

    struct Options {
        bool collides = true;  ///< false if Q is 0
        Checks checks = Checks::every_stage;
        /// The most steps for which the operator holds a part of itself. Each `advance` begins by
        /// renewing that part, so that its result depends on its arguments alone.
        int renews_every = 1;
    };

    /// The order is that of the transport.
    Stepper(const Domain& domain, std::unique_ptr<Transport> transport,
            const CollisionFactory& collision, Options options);

    std::optional<Failure> advance(velocity::Distribution f, double start, double end) override;
    std::vector<Moments> end_fluxes(velocity::ConstDistribution f, double time) override;

private:
    [[nodiscard]] int order() const { return transport_->reach(); }
    [[nodiscard]] bool has_steep_jump(double time);
    [[nodiscard]] bool has_steep_cut_face(double time);
    [[nodiscard]] Primitive entering(const grid::Face& face, double time,
                                     const Primitive& inside) const;
    std::optional<Failure> check(double time);
    std::optional<Failure> first_order_step(velocity::Distribution f, double time, double dt,
                                            bool renews);
    std::optional<Failure> second_order_step(velocity::Distribution f, double time, double dt,
                                             bool renews);

    grid::Grid grid_;
    StepRule steps_;
    grid::EndCheck check_ends_;
    double start_;  ///< of the run
    Options options_;
    field::Force force_;
    field::Field field_;
    std::unique_ptr<Transport> transport_;
    Pass pass_;
    velocity::SlabArray carry_;  ///< what the second stage needs of the first
    grid::CutMoments cut_moments_;
};

}  // namespace parakin::kinetic
