// The transfer of the paper's method: the state is the moments V, and G is a fluid model.
#pragma once

#include <array>
#include <memory>

#include "core/threads.hpp"
#include "coupling/lifting.hpp"
#include "coupling/transfer.hpp"

namespace parakin::coupling {

class MomentTransfer final : public Transfer {
public:
    /// `fluid` advances the grid's block. It may be null if nothing calls `advance`.
    MomentTransfer(const grid::Grid& grid, const velocity::Layout& layout,
                   MaxwellianKind maxwellian, const LiftingFactory& lifting,
                   std::unique_ptr<CoarseModel> fluid);

    void restrict(velocity::ConstDistribution f, const BlockProjection& projection,
                  State state) override;
    std::optional<Failure> lift(ConstState state, velocity::Distribution f) override;
    std::optional<Failure> match(velocity::ConstDistribution old, ConstState old_state,
                                 ConstState state, velocity::Distribution f) override;
    std::optional<Failure> advance(State state, double start, double end) override;

    /// For each cell: the stress and heat flux along x, and then g summed over vy and vz.
    /// In 2D the values along y follow, with g summed over vx and vz.
    [[nodiscard]] ArrayMap fingerprint_map() const override;
    /// Stress and heat flux count relative to min(ρ, 1), and g by its integral relative to ρ.
    double fingerprint(const BlockProjection& projection, std::span<const double> before,
                       std::span<double> after) override;

    [[nodiscard]] bool admissible(ConstState state) const override;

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

    std::unique_ptr<CoarseModel> fluid_;
    PerThread<Workspace> workspaces_;
};

}  // namespace parakin::coupling
