// The Boltzmann operator, penalised by BGK (after Filbet and Jin). With β the largest collision
// frequency, s = β Δt / ε, and p for f before transport,
//
//   h = (f* + s (p + Q(p)/β)) / (1 + s),   f = h − M[h] + M[f*].
//
// A step costs one integral whatever ε is. The exchange of Maxwellians is the penalty's implicit
// part: it takes f to the Maxwellian as ε → 0, and it mends what the integral fails to conserve.
//
// At order 2 the step is repeated with its first result as p. The second pass solves the implicit
// stage closely enough for second order, and still damps for any ε.
//
// Q is the true integral, or the linearised one. Their difference changes far more slowly than the
// fastest molecule moves, so it may also be held for some steps, and added to the linearised one.
#pragma once

#include "kinetic/boltzmann/integral.hpp"
#include "kinetic/boltzmann/kernel.hpp"
#include "kinetic/collision.hpp"
#include "kinetic/relaxation/conservation.hpp"
#include "velocity/distribution.hpp"

namespace parakin::kinetic {

using IntegralFactory = std::function<std::unique_ptr<Integral>()>;

class Boltzmann final : public Collision {
public:
    /// The radial integral needs a build with FFTW.
    static CollisionFactory factory(const Physics& physics, const velocity::Layout& layout);
    static CollisionFactory linearised_factory(const Physics& physics,
                                               const velocity::Layout& layout);

    /// One of the two integrals, or both and room for their difference in each cell.
    struct Integrals {
        std::unique_ptr<Integral> spectral;
        std::unique_ptr<Integral> linearised;
        std::shared_ptr<velocity::SlabArray> held;  ///< over ρβ, and shared by the threads
    };

    Boltzmann(const Physics& physics, const velocity::Layout& layout, Integrals integrals);

    void begin_stage(bool renews) override { renews_ = renews; }
    Collided collide(const double* before, double dt, int cell, double* after) override;
    Frequency find_target(const double* f, double* out) override;

private:
    /// Fills `rate_` with Q, less what is held.
    void take_rate(const double* slab, const velocity::Maxwellian& maxwellian);

    double knudsen_;
    int passes_;
    Kernel kernel_;
    Integrals integrals_;
    bool renews_ = true;
    velocity::Projector projector_;
    velocity::Maxwellian maxwellian_;
    velocity::Maxwellian
        lagging_;  ///< M[p] in the first pass; in the second, p has the moments of f
    Conservation conservation_;
    Buffer rate_;
};

}  // namespace parakin::kinetic
