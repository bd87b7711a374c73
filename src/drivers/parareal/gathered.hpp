// The paper's iteration, for a coarse propagator whose states are small. The master gathers the
// jumps, does the correction, and broadcasts the solution. A jump travels as its fine half, since
// the master has the coarse half already.
#pragma once

#include <vector>

#include "drivers/parareal/iteration.hpp"

namespace parakin::drivers {

class GatheredIteration final : public Iteration {
public:
    explicit GatheredIteration(const Parts& parts);

    /// Makes the first guess.
    void start() override;
    void resume() override;
    /// One iteration.
    void step(const PartDone& part_done) override;

private:
    /// The changes and failures that one rank has seen in an iteration, in one array, so that a
    /// maximum over the ranks merges them.
    class Findings {
    public:
        explicit Findings(int slices) : values_(slices + 2, 0.0) {}

        double& hidden_change() { return values_.front(); }
        double& successive() { return values_.back(); }
        /// 1 for each slice without a result, and else 0.
        std::span<double> failures(Range slices) {
            return std::span(values_).subspan(slices.begin, slices.size());
        }
        [[nodiscard]] bool failed(int slice) const { return values_[slice] != 0; }
        std::span<double> all() { return values_; }

    private:
        std::vector<double> values_;
    };

    void refresh_coarse(int slice);
    void compute_jumps(const Partition& partition, const PartDone& part_done, Findings& findings);
    void assign_items(const Partition& partition, const Findings& findings);
    void correct(Range slices, Findings& findings);
    void record(Findings& findings);

    States jumps_;   ///< this rank's share; on the master, all
    States coarse_;  ///< on the master: G V(n−1)
    std::vector<bool> coarse_failed_;
    std::vector<double> correction_;
};

}  // namespace parakin::drivers
