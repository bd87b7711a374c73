// The iterates of a simulated run of one window, taken without a pause in its relay.
#pragma once

#include <vector>

#include "parallel/communicator.hpp"
#include "setup/simulation.hpp"

namespace parakin::benchmark {

class Trace {
public:
    Trace(const setup::Case& run, const drivers::Exchange& exchange)
        : mine_(drivers::Partition(run.settings.time.slices, 1, exchange.ranks(),
                                   run.settings.parareal.min_slices_per_rank)
                    .slices_of(exchange.rank())) {}

    /// Once F has run on this rank's slices, their states are still those of the iterate before.
    void take_iterate(const setup::Simulation& simulation) {
        for (int n = mine_.begin; n < mine_.end; ++n) moments_.push_back(simulation.moments(n));
    }

    /// ρ, u and θ as [iterate][slice][cell], from the first guess on. A serial run has only its
    /// result. Collective.
    std::vector<double> finish(const setup::Simulation& simulation,
                               const parallel::Communicator& ranks) {
        const drivers::Trajectory& trajectory = simulation.trajectory();
        const int iterates = static_cast<int>(trajectory.errors.size()) + 1;
        while (std::ssize(moments_) < std::ptrdiff_t{iterates} * mine_.size())
            take_iterate(simulation);

        const grid::Grid& grid = simulation.grid();
        constexpr double none = -HUGE_VAL;
        std::vector all(static_cast<std::size_t>(iterates) * trajectory.slices * grid.all_cells(),
                        Primitive{none, {none, none, none}, none});
        for (int i = 0; i < std::ssize(moments_); ++i) {
            const int row =
                i / mine_.size() * trajectory.slices + mine_.begin - 1 + i % mine_.size();
            for (int cell = 0; cell < grid.cells(); ++cell)
                all[row * grid.all_cells() + grid.global(cell)] = primitive(moments_[i][cell]);
        }
        const std::span<double> values = grid::as_doubles(std::span(all));
        ranks.maximum(values);
        return {values.begin(), values.end()};
    }

private:
    Range mine_;
    std::vector<std::vector<Moments>> moments_;  ///< of this rank's slices, iterate after iterate
};

}  // namespace parakin::benchmark
