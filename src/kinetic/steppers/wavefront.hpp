// First-order BGK in the full layout, several steps per pass over memory.
//
// The rows of f meet only through the Maxwellians, and the four transverse sums obey a closed
// scheme that yields the Maxwellians. So the sums are stepped ahead first, and their Maxwellians
// recorded. Then a few rows at a time take all the steps in cache, as a wavefront that runs through
// (x, t).
//
// The halo is as many cells deep as a pass has steps, and comes with its recording. Wrong values
// spread from the halo's far side by one cell a step, and so never reach the block.
#pragma once

#include "field/force.hpp"
#include "kinetic/steppers/pass.hpp"
#include "kinetic/steppers/propagator.hpp"
#include "kinetic/steppers/replay.hpp"
#include "kinetic/transport/upwind.hpp"

namespace parakin::kinetic {

class Wavefront final : public Propagator {
public:
    /// More steps gain a few percent on some processors, and lose as much where the ring then
    /// overflows the first-level cache.
    static constexpr int usual_steps_per_pass = 9;

    /// The steps per pass that suit a grid. The halo's cells are stepped on both ranks, so a small
    /// block takes fewer steps.
    static int steps_per_pass(int smallest_block, int ranks);

    /// The cells must be uniform, the force steady and along x, and the ends open or periodic.
    /// `steps_per_pass` changes the speed, and not a bit of the result.
    Wavefront(const Domain& domain, const Physics& physics, ForceFlux flux, int steps_per_pass);

    std::optional<Failure> advance(velocity::Distribution f, double start, double end) override;
    std::vector<Moments> end_fluxes(velocity::ConstDistribution f, double time) override;

private:
    grid::Grid grid_;
    StepRule steps_;
    const velocity::Layout& layout_;
    velocity::Layout reduced_;
    int steps_per_pass_;
    field::Field field_;
    Upwind upwind_;

    Halo halo_;
    std::vector<double*> slabs_;  ///< of the halo and the block, in the order of x
    Recording recording_;
    velocity::SlabArray sums_;
    Pass sums_pass_;
    PerThread<Replay> replays_;
};

}  // namespace parakin::kinetic
