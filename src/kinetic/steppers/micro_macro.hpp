// The diffusive scaling, with M the Maxwellian of ρ = θ = 1 at rest:
//
//   ∂t f + (vx ∂x f + E ∂vx f) / ε = τ (ρ M − f) / ε²
//
// Write f = ρ M + g, with ρ in the cells and g on the faces (Lemou). With z = τ Δt / ε² and
// h = (1 − e^−z) ε / τ, and Π taking the part along M, a step is
//
//   g ← e^−z g − h [ (1 − Π)(vx ∂x g + E ∂vx g) + vx M (∂x ρ − Eρ) ]
//   ρ ← ρ − Δt/ε ∂x ∫ vx g.
//
// Within a slice g is half a step ahead of ρ, as in the leapfrog method, which takes out the
// largest error in time. So the first and last steps of g are half steps.
//
// A distribution holds g in its face slabs, and two ranks both hold the face between them. The
// cells hold ρ M plus the mean of g on their two faces, of which the scheme reads only the mass. So
// lifting and matching work as they do elsewhere.
#pragma once

#include <array>
#include <vector>

#include "core/threads.hpp"
#include "field/drift.hpp"
#include "kinetic/collision.hpp"
#include "kinetic/steppers/halo.hpp"
#include "kinetic/steppers/propagator.hpp"
#include "kinetic/transport/upwind.hpp"
#include "kinetic/walls/emitter.hpp"
#include "velocity/projection.hpp"

namespace parakin::kinetic {

class MicroMacro final : public Propagator {
public:
    MicroMacro(const Domain& domain, const Physics& physics, ForceFlux flux);

    [[nodiscard]] int face_slabs() const override { return cells_ + 1; }
    void begin(velocity::Distribution f) override;
    std::optional<Failure> advance(velocity::Distribution f, double start, double end) override;
    std::vector<Moments> end_fluxes(velocity::ConstDistribution f, double time) override;

private:
    void fill_ghosts(velocity::ConstDistribution slabs, int shared);
    /// Slab i of the block, or the ghost just beyond it.
    [[nodiscard]] const double* at(velocity::ConstDistribution slabs, int i) const {
        return i < 0 ? ghosts_[0] : (i < slabs.cells() ? slabs[i] : ghosts_[1]);
    }
    void take_densities(velocity::ConstDistribution f);
    std::array<double, 2> prepare_ends(velocity::ConstDistribution g, double time);
    void step_faces(velocity::ConstDistribution g, double dt, velocity::Distribution next);

    grid::Grid grid_;
    double knudsen_;
    const velocity::Layout& layout_;
    int cells_;
    Buffer maxwellian_;
    Buffer drifting_;  ///< vx M
    double variance_;  ///< ∫ vx² M
    std::array<std::unique_ptr<EmittedSlab>, 2> inflows_;
    grid::EndCheck check_ends_;
    field::Drift drift_;
    Upwind upwind_;
    velocity::SlabArray other_;  ///< g at every second step
    Halo halo_;
    velocity::SlabArray ghosts_;                   ///< beyond the left and the right side
    std::array<velocity::HalfSpace, 2> entering_;  ///< the velocities that come in at each side
    std::array<velocity::HalfSpace, 2> exiting_;
    std::vector<Moments> densities_;
    std::vector<double> currents_;  ///< ∫ vx g
    velocity::Projector projector_;
    PerThread<velocity::Projector> projectors_;
};

}  // namespace parakin::kinetic
