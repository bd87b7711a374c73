// The Boltzmann operator, penalised by BGK (Filbet and Jin). With β the largest collision
// frequency,
//
//   f = f* + Δt/ε [ Q(p) − β (M[p] − p) ] + Δt/ε β (M[f] − f),
//
// where p is f before transport. Only the last term is implicit, so a step costs one integral
// whatever ε is, and as ε → 0 the step takes f to the Maxwellian.
//
// At order 2 the step is repeated with its first result as p. The second pass solves the implicit
// stage closely enough for second order, and still damps for any ε.
#pragma once

#include "kinetic/boltzmann/integral.hpp"
#include "kinetic/collision.hpp"
#include "kinetic/relaxation/conservation.hpp"

namespace parakin::kinetic {

using IntegralFactory = std::function<std::unique_ptr<Integral>()>;

/// Makes integrals that share their tables. The radial integral needs a build with FFTW.
IntegralFactory integral_factory(const Physics& physics, const velocity::Layout& layout);

class Boltzmann final : public Collision {
public:
    static CollisionFactory factory(const Physics& physics, const velocity::Layout& layout);
    /// For the kinetic coarse model: the penalised step on transverse sums, with a surrogate for
    /// the integral.
    static CollisionFactory coarse_factory(const Physics& physics, const velocity::Layout& fine,
                                           const velocity::Layout& coarse);

    Boltzmann(const Physics& physics, const velocity::Layout& layout,
              std::unique_ptr<Integral> integral);

    Collided collide(const double* before, double dt, int cell, double* after) override;
    Frequency find_target(const double* f, double* out) override;

private:
    double knudsen_;
    double viscosity_index_;
    int passes_;
    std::unique_ptr<Integral> integral_;
    velocity::Projector projector_;
    velocity::Maxwellian maxwellian_;
    velocity::Maxwellian lagging_;  ///< M[p]
    velocity::Separable target_;
    Conservation conservation_;
    Buffer rate_;  ///< Q(p)
};

}  // namespace parakin::kinetic
