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

class Bgk : public Collision {
public:
    Bgk(const Settings& settings, const velocity::Layout& layout);

    Collided collide(const double* before, double dt, int cell, double* after) override;

protected:
    /// Of the last call.
    [[nodiscard]] const velocity::Maxwellian& maxwellian() const { return maxwellian_; }
    [[nodiscard]] const Relaxation& relaxation() const { return relaxation_; }

private:
    double knudsen_;
    Formula rate_;
    velocity::Projector projector_;
    velocity::Maxwellian maxwellian_;
    velocity::Separable target_;
    Relaxation relaxation_{0};
};

}  // namespace parakin::kinetic
