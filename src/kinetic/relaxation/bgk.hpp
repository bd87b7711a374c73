// The BGK operator, Q = τ (M − f). Collisions conserve the moments, so the implicit step is
//
//   f = (f* + s M) / (1 + s),   s = τ Δt / ε,   with M and τ from P f*.
#pragma once

#include <utility>

#include "kinetic/collision.hpp"
#include "velocity/maxwellian.hpp"
#include "velocity/projection.hpp"
#include "velocity/separable.hpp"

namespace parakin::kinetic {

/// f = keep · f* + gain · M, where keep = 1 / (1 + s). The two weights add up to exactly 1.
struct Relaxation {
    explicit Relaxation(double s) : stiffness(s), gain(1 - 1 / (1 + s)), keep(1 - gain) {}
    /// All the way to the target that f* itself has.
    static Relaxation whole() {
        Relaxation step(0);
        std::swap(step.gain, step.keep);
        return step;
    }
    /// The same step at another rate.
    [[nodiscard]] Relaxation at_rate(double factor) const {
        return stiffness == 0 ? *this : Relaxation(factor * stiffness);
    }

    double stiffness;  ///< s
    double gain;
    double keep;
};

/// What the operators that relax towards a target have in common: the Maxwellian, and τ.
class Relaxing : public Collision {
public:
    Relaxing(const Physics& physics, const velocity::Layout& layout);

    Collided collide(const double* before, double dt, int cell, double* after) override;
    Frequency find_target(const double* f, double* out) override;

protected:
    /// Does the step. `projector` holds the sums of f*, and `maxwellian` its Maxwellian. False if
    /// there is no target to relax to.
    [[nodiscard]] virtual bool relax(const double* before, const Relaxation& step,
                                     double* after) = 0;

    Gas gas;
    velocity::Projector projector;
    velocity::Maxwellian maxwellian;
    velocity::Separable target;

private:
    /// Fits the Maxwellian to a slab. If the outcome is `done`, `rate_` is then its τ.
    Collided prepare(const double* slab);

    int sums_;
    double rate_ = 0;
};

class Bgk : public Relaxing {
public:
    using Relaxing::Relaxing;
    [[nodiscard]] bool works_in_place() const override { return true; }

protected:
    bool relax(const double* before, const Relaxation& step, double* after) override;

    Relaxation last{0};  ///< the weights of the latest step
};

}  // namespace parakin::kinetic
