// The BGK operator, Q = τ (M − f). Collisions conserve the moments, so the implicit step is
//
//   f = (f* + s M) / (1 + s),   s = τ Δt / ε,   with M and τ from P f*.
#pragma once

#include "kinetic/collision.hpp"
#include "velocity/maxwellian.hpp"
#include "velocity/projection.hpp"
#include "velocity/separable.hpp"

namespace parakin::kinetic {

/// f = keep · f* + gain · M, where keep = 1 / (1 + s). The two weights add up to exactly 1.
struct Relaxation {
    explicit Relaxation(double stiffness) : gain(1 - 1 / (1 + stiffness)), keep(1 - gain) {}

    double gain;
    double keep;
};

/// What the operators that relax towards a target have in common: the Maxwellian, and τ.
class Relaxing : public Collision {
public:
    Relaxing(const Physics& physics, const velocity::Layout& layout);

    Collided collide(const double* before, double dt, int cell, double* after) override;

protected:
    /// Does the step, where `stiffness` is τ Δt / ε. `projector` holds the sums of f*, and
    /// `maxwellian` its Maxwellian. False if there is no target to relax to.
    [[nodiscard]] virtual bool relax(const double* before, double stiffness, double* after) = 0;

    Gas gas;
    velocity::Projector projector;
    velocity::Maxwellian maxwellian;
    velocity::Separable target;

private:
    int sums_;
};

class Bgk : public Relaxing {
public:
    using Relaxing::Relaxing;
    [[nodiscard]] bool works_in_place() const override { return true; }

protected:
    bool relax(const double* before, double stiffness, double* after) override;

    Relaxation last{0};  ///< the weights of the latest step
};

}  // namespace parakin::kinetic
