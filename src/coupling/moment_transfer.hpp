// The maps between a distribution and its moments V, in one block: restriction P, lifting L and
// matching. A transfer also has the fluid model, which is the paper's coarse propagator G.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "core/threads.hpp"
#include "coupling/array_map.hpp"
#include "coupling/block_projection.hpp"
#include "coupling/lifting.hpp"
#include "coupling/safeguard.hpp"
#include "drivers/problem.hpp"
#include "gas/conserved.hpp"
#include "grid/grid.hpp"

namespace parakin::coupling {

/// Members that take a distribution, or may fail, are collective over the grid's group.
class MomentTransfer {
public:
    using State = drivers::State;
    using ConstState = drivers::ConstState;

    /// `fluid` advances the grid's block. It may be null if nothing calls `advance`. The layout
    /// must outlive the transfer.
    MomentTransfer(grid::Grid grid, const velocity::Layout& layout, MaxwellianKind maxwellian,
                   const LiftingFactory& lifting, std::unique_ptr<CoarseModel> fluid);

    /// f = L state. The time of a failure is left to the caller.
    std::optional<Failure> lift(ConstState state, velocity::Distribution f);
    /// f = L state + g, where g = old − L old_state. A cell that cannot be matched keeps `old`.
    std::optional<Failure> match(velocity::ConstDistribution old, ConstState old_state,
                                 ConstState state, velocity::Distribution f);
    /// state = G state
    std::optional<Failure> advance(State state, double start, double end);

    /// A fingerprint is a few values of the non-equilibrium part g, by which the stopping rule sees
    /// changes that the state does not show. For each cell it has the stress and heat flux along x,
    /// and then g summed over vy and vz. In 2D the values along y follow, with g summed over vx and
    /// vz.
    [[nodiscard]] ArrayMap fingerprint_map() const;
    /// Fills `after`, and returns its largest change in this block from `before`, which is empty
    /// for g = 0. Stress and heat flux count relative to min(ρ, 1), and g by its integral relative
    /// to ρ. Collective.
    double fingerprint(const BlockProjection& projection, std::span<const double> before,
                       std::span<double> after);

    /// As in drivers::Problem. `correct` does not communicate.
    [[nodiscard]] bool admissible(ConstState state) const;
    void correct(State state, ConstState correction) const;

private:
    /// The moments of the block, and of the cells beyond each of its lines.
    struct WithGhosts {
        std::span<const Moments> cells;
        std::vector<std::array<Moments, 2>> beyond;
    };

    struct Workspace {
        std::unique_ptr<Lifting> lifting;
        velocity::Separable sum;
        std::optional<int> failed;
    };

    /// The number of values in a cell's fingerprint that belong to an axis.
    [[nodiscard]] std::size_t fingerprint_size(int axis) const;
    [[nodiscard]] WithGhosts with_ghosts(std::span<const Moments> cells) const;
    [[nodiscard]] Stencil stencil_of(const WithGhosts& moments, int cell) const;
    template <class Body>
    std::optional<Failure> for_each_cell(std::span<const Moments> cells, Body body);

    grid::Grid grid_;
    const velocity::Layout& layout_;
    Safeguard safeguard_;
    std::unique_ptr<CoarseModel> fluid_;
    PerThread<Workspace> workspaces_;
};

}  // namespace parakin::coupling
