// The Boltzmann operator, penalised by BGK (Filbet and Jin). With β the largest collision
// frequency,
//
//   f = f* + Δt/ε [ Q(p) − β (M[p] − p) ] + Δt/ε β (M[f] − f),
//
// where p is f before transport. Only the last term is implicit, so a step costs one integral
// whatever ε is, and as ε → 0 it takes f to the Maxwellian.
//
// At order 2 the step is repeated with p as its first result. That solves the implicit stage
// closely enough for second order, and still damps for any ε.
#pragma once

#include "parakin/kinetic/collision.hpp"
#include "parakin/kinetic/conservation.hpp"
#include "parakin/kinetic/spectral.hpp"

namespace parakin::kinetic {

class Boltzmann final : public Collision {
public:
    /// Makes operators that share their tables.
    static CollisionFactory factory(const Settings& settings, const velocity::Layout& layout);

    Boltzmann(const Settings& settings, const velocity::Layout& layout,
              std::shared_ptr<const SpectralTables> tables);

    Collided collide(const double* before, double dt, int cell, double* after) override;

private:
    double knudsen_;
    int passes_;
    SpectralIntegral integral_;
    velocity::Projector projector_;
    velocity::Maxwellian maxwellian_;
    velocity::Maxwellian lagging_;  ///< M[p]
    velocity::Separable target_;
    Conservation conservation_;
    Buffer rate_;  ///< Q(p)
};

}  // namespace parakin::kinetic
