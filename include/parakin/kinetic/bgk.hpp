// The BGK operator, Q = τ (M − f). It conserves the moments, so its implicit step is
//
//   f = (f* + s M) / (1 + s),   s = τ Δt / ε,   with M and τ from P f*.
#pragma once

#include "parakin/kinetic/collision.hpp"
#include "parakin/velocity/maxwellian.hpp"
#include "parakin/velocity/projection.hpp"
#include "parakin/velocity/separable.hpp"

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
    Collided collide(const double* before, double dt, int cell, double* after) override;

protected:
    /// `sums` is how many transverse sums `relax` needs.
    Relaxing(const Settings& settings, const velocity::Layout& layout, int sums);

    /// Does the step, where `stiffness` is τ Δt / ε. `projector` and `maxwellian` hold those of f*.
    [[nodiscard]] virtual bool relax(const double* before, double stiffness, double* after) = 0;

    ModelSettings model;
    velocity::Projector projector;
    velocity::Maxwellian maxwellian;
    velocity::Separable target;

private:
    int sums_;
};

class Bgk : public Relaxing {
public:
    Bgk(const Settings& settings, const velocity::Layout& layout)
        : Relaxing(settings, layout, velocity::basic_sums) {}

protected:
    bool relax(const double* before, double stiffness, double* after) override;

    Relaxation last{0};
};

}  // namespace parakin::kinetic
