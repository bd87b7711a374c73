// The BGK operator, Q = τ (M − f). It conserves the moments, so its implicit step is
//
//   f = (f* + s M) / (1 + s),   s = τ Δt / ε,   with M and τ from P f*.
#pragma once

#include "kinetic/collision.hpp"
#include "velocity/maxwellian.hpp"
#include "velocity/projection.hpp"
#include "velocity/separable.hpp"

namespace parakin::kinetic {

/// f = keep · f* + gain · M, where keep = 1 / (1 + s). They add up to exactly 1.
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
    /// Does the step, where `stiffness` is τ Δt / ε. `projector` and `maxwellian` hold those of f*.
    /// False if there is no target to relax to.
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

protected:
    bool relax(const double* before, double stiffness, double* after) override;

    Relaxation last{0};
};

}  // namespace parakin::kinetic
