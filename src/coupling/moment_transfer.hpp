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
    /// `fluid` advances the grid's block.
    MomentTransfer(const grid::Grid& grid, const velocity::Layout& layout,
                   MaxwellianKind maxwellian, const LiftingFactory& lifting,
                   std::unique_ptr<CoarseModel> fluid);

    void restrict(velocity::ConstDistribution f, const Digest& digest, State state) override;
    std::optional<Failure> lift(ConstState state, velocity::Distribution f) override;
    std::optional<Failure> match(velocity::ConstDistribution old, ConstState old_state,
                                 ConstState state, velocity::Distribution f) override;
    std::optional<Failure> advance(State state, double start, double end) override;

    /// For each cell: the stress and heat flux along x, and then g summed over vy and vz.
    /// In 2D the same along y follows, with g summed over vx and vz.
    [[nodiscard]] Form fingerprint_form() const override;
    /// Stress and heat flux count relative to min(ρ, 1), and g by its integral relative to ρ.
    double fingerprint(const Digest& digest, std::span<const double> before,
                       std::span<double> after) override;

    [[nodiscard]] bool admissible(ConstState state) const override;

private:
    /// The moments of the block, and of the cells beyond each of its lines.
    struct Padded {
        std::span<const Moments> cells;
        std::vector<std::array<Moments, 2>> beyond;
    };

    struct Workspace {
        std::unique_ptr<Lifting> lifting;
        velocity::Separable sum;
        std::optional<int> failed;
    };

    /// Of the part of a cell's fingerprint that belongs to an axis.
    [[nodiscard]] std::size_t watched(int axis) const;
    [[nodiscard]] Padded pad(std::span<const Moments> cells) const;
    [[nodiscard]] Surroundings around(const Padded& moments, int cell) const;
    template <class Body>
    std::optional<Failure> for_each_cell(std::span<const Moments> cells, Body body);

    std::unique_ptr<CoarseModel> fluid_;
    PerThread<Workspace> workspaces_;
};

}  // namespace parakin::coupling
