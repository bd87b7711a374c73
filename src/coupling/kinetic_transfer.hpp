// The transfer of the kinetic coarse model: the state is f summed over vy and vz with a few
// weights, and G is a kinetic solver on those sums.
//
// G so carries the non-equilibrium part through all slices in one sweep, which a fluid model
// cannot. Matching adds to f, for each vx, the Gaussian in (vy, vz) times the polynomial that gives
// the wanted change of the sums.
#pragma once

#include <memory>

#include "core/threads.hpp"
#include "coupling/transfer.hpp"
#include "kinetic/steppers/propagator.hpp"
#include "velocity/transverse_fit.hpp"

namespace parakin::coupling {

class KineticTransfer final : public Transfer {
public:
    /// `coarse` works in the layout `sums`. If that of f is reduced, the two are the same.
    KineticTransfer(const grid::Grid& grid, const velocity::Layout& layout,
                    MaxwellianKind maxwellian, std::unique_ptr<const velocity::Layout> sums,
                    std::unique_ptr<kinetic::Propagator> coarse);

    void restrict(velocity::ConstDistribution f, const Digest& digest, State state) override;
    std::optional<Failure> lift(ConstState state, velocity::Distribution f) override;
    std::optional<Failure> match(velocity::ConstDistribution old, ConstState old_state,
                                 ConstState state, velocity::Distribution f) override;
    /// A cell that G turns into no gas keeps its state. So a block waits only for its neighbours,
    /// and the master's sweep needs no meeting of all its ranks.
    std::optional<Failure> advance(State state, double start, double end) override;
    [[nodiscard]] bool admissible(ConstState /*state*/) const override { return true; }

    /// For each cell: the size of what the sums do not show, g = f − L P f, in L1 over ρ.
    [[nodiscard]] Form fingerprint_form() const override {
        return Form::packed("values", Form::Over::cells, 1);
    }
    /// Of the f that was last restricted. Only collisions let g act on the sums, and weakly, so its
    /// change counts by a small factor.
    double fingerprint(const Digest& digest, std::span<const double> before,
                       std::span<double> after) override;
    [[nodiscard]] std::optional<double> unseen_part() const override { return 0.02; }
    [[nodiscard]] bool coarse_runs_anywhere() const override { return true; }

private:
    struct Workspace {
        std::optional<velocity::TransverseFit> fit;
        velocity::Projector projector;
        Buffer sums;
        Buffer lifted;
    };

    /// A cell's sums stand in the state in the plain order (vx, row), after its moments.
    void pack(const Moments& moments, const double* sums, int cell, State state) const;
    /// sums = those of `state`, less those of `less` unless that is empty.
    void unpack(ConstState state, ConstState less, int cell, double* sums) const;
    /// The slab whose sums are those in the workspace.
    void spread(const Moments& moments, Workspace& workspace, double* slab) const;

    std::unique_ptr<const velocity::Layout> sums_;
    std::unique_ptr<kinetic::Propagator> coarse_;
    std::vector<std::size_t> order_;
    velocity::SlabArray slabs_;  ///< what G works on
    std::vector<double> residuals_;
    PerThread<Workspace> workspaces_;
};

}  // namespace parakin::coupling
