// The transfer of the kinetic coarse model: the state is f summed over vy and vz with a few
// weights, and G is a kinetic solver on those sums.
//
// So G carries the non-equilibrium part through all slices in one correction, which a fluid model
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
    /// `coarse` works in the layout `sums`. If the layout of f is reduced, `sums` equals it.
    KineticTransfer(const grid::Grid& grid, const velocity::Layout& layout,
                    MaxwellianKind maxwellian, std::unique_ptr<const velocity::Layout> sums,
                    std::unique_ptr<kinetic::Propagator> coarse);

    void restrict(velocity::ConstDistribution f, const BlockProjection& projection,
                  State state) override;
    std::optional<Failure> lift(ConstState state, velocity::Distribution f) override;
    std::optional<Failure> match(velocity::ConstDistribution old, ConstState old_state,
                                 ConstState state, velocity::Distribution f) override;
    /// A cell that G turns into no gas keeps its state. So a block waits only for its neighbours,
    /// and the master's correction needs no meeting of all its ranks.
    std::optional<Failure> advance(State state, double start, double end) override;
    [[nodiscard]] bool admissible(ConstState /*state*/) const override { return true; }

    /// For each cell: the size of what the sums do not show, g = f − L P f, in L1 over ρ.
    [[nodiscard]] ArrayMap fingerprint_map() const override {
        return ArrayMap::packed("values", ArrayMap::Over::cells, 1);
    }
    /// Takes the f that was last restricted. Only collisions let g act on the sums, and weakly, so
    /// g's change counts by a small factor.
    double fingerprint(const BlockProjection& projection, std::span<const double> before,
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
    /// Fills `sums` with a cell's sums in `state`, minus its sums in `less` unless `less` is empty.
    void unpack(ConstState state, ConstState less, int cell, double* sums) const;
    /// Fills a slab of f whose sums are the workspace's.
    void spread(const Moments& moments, Workspace& workspace, double* slab) const;

    std::unique_ptr<const velocity::Layout> sums_;
    std::unique_ptr<kinetic::Propagator> coarse_;
    std::vector<std::size_t> order_;
    velocity::SlabArray slabs_;  ///< the sums, as G advances them
    std::vector<double> residuals_;
    PerThread<Workspace> workspaces_;
};

}  // namespace parakin::coupling
