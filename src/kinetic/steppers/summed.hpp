// A propagator of the full layout that does its steps on sums over vy and vz, as a coarse model for
// an operator that all but closes on those. Of f it keeps only the sums: for each vx, the result is
// the cell's Gaussian in (vy, vz) times the polynomial that has them.
#pragma once

#include <memory>

#include "core/threads.hpp"
#include "kinetic/steppers/propagator.hpp"
#include "velocity/projection.hpp"
#include "velocity/transverse_fit.hpp"

namespace parakin::kinetic {

class SummedPropagator final : public Propagator {
public:
    /// `on_sums` works in the layout `sums`. The full layout must outlive the propagator.
    SummedPropagator(const velocity::Layout& full, std::unique_ptr<const velocity::Layout> sums,
                     std::unique_ptr<Propagator> on_sums, int cells);

    std::optional<Failure> advance(velocity::Distribution f, double start, double end) override;
    std::vector<Moments> end_fluxes(velocity::ConstDistribution f, double time) override;

private:
    struct Workspace {
        velocity::TransverseFit fit;
        velocity::Projector projector;
    };

    void take_sums(velocity::ConstDistribution f);

    std::unique_ptr<const velocity::Layout> sums_;
    std::unique_ptr<Propagator> on_sums_;
    velocity::SlabArray slabs_;
    PerThread<Workspace> workspaces_;
};

}  // namespace parakin::kinetic
