// The maps between a distribution and one kind of coarse state, in one block: restriction P,
// lifting L and matching. A transfer also has the coarse propagator G for its state.
//
// In every kind of state, each cell starts with its conserved moments. Whatever else the transfer
// keeps of the cell follows them.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "coupling/array_map.hpp"
#include "coupling/block_projection.hpp"
#include "drivers/problem.hpp"
#include "gas/conserved.hpp"
#include "grid/grid.hpp"

namespace parakin::coupling {

/// The moments of each cell, from any kind of state.
inline std::vector<Moments> moments_of(std::span<const double> state, std::size_t cells) {
    std::vector<Moments> moments(cells);
    for (std::size_t i = 0; i < cells; ++i)
        moments[i] = as_moments(state.subspan(i * (state.size() / cells))).front();
    return moments;
}

/// Members that take a distribution, or may fail, are collective over the grid's group.
class Transfer {
public:
    using State = drivers::State;
    using ConstState = drivers::ConstState;

    /// The layout of f must outlive the transfer.
    Transfer(grid::Grid grid, const velocity::Layout& layout, MaxwellianKind maxwellian,
             std::size_t values_per_cell);
    virtual ~Transfer() = default;

    /// A state has this many values for each cell, end to end.
    [[nodiscard]] std::size_t values_per_cell() const { return values_per_cell_; }

    /// state = P f
    virtual void restrict(velocity::ConstDistribution f, const BlockProjection& projection,
                          State state) = 0;
    /// f = L state. The time of a failure is left to the caller.
    virtual std::optional<Failure> lift(ConstState state, velocity::Distribution f) = 0;
    /// f = L state + g, where g = old − L old_state. A cell that cannot be matched keeps `old`.
    virtual std::optional<Failure> match(velocity::ConstDistribution old, ConstState old_state,
                                         ConstState state, velocity::Distribution f) = 0;

    /// state = G state
    virtual std::optional<Failure> advance(State state, double start, double end) = 0;

    /// A fingerprint is a few values of the non-equilibrium part g, by which the stopping rule sees
    /// changes that the state does not show.
    [[nodiscard]] virtual ArrayMap fingerprint_map() const = 0;
    /// Fills `after`, and returns its largest change in this block from `before`, which is empty
    /// for g = 0. Collective.
    virtual double fingerprint(const BlockProjection& projection, std::span<const double> before,
                               std::span<double> after) = 0;

    /// As in drivers::Problem. `correct` and `distance` do not communicate.
    [[nodiscard]] virtual std::optional<double> unseen_part() const { return std::nullopt; }
    [[nodiscard]] virtual bool coarse_runs_anywhere() const { return false; }
    [[nodiscard]] virtual bool admissible(ConstState state) const = 0;
    void correct(State state, ConstState correction) const;
    [[nodiscard]] double distance(ConstState a, ConstState b) const;

protected:
    [[nodiscard]] const grid::Grid& grid() const { return grid_; }
    [[nodiscard]] const velocity::Layout& layout() const { return layout_; }
    [[nodiscard]] const Moments& moments_in(ConstState state, int cell) const {
        return as_moments(state.subspan(cell * values_per_cell_)).front();
    }
    /// Whether the gas has a Maxwellian on the grid, or is a vacuum.
    [[nodiscard]] bool has_equilibrium(const Primitive& state) const;

private:
    grid::Grid grid_;
    const velocity::Layout& layout_;
    std::array<Axis, 3> axes_;
    MaxwellianKind maxwellian_;
    std::size_t values_per_cell_;
};

}  // namespace parakin::coupling
