// The parareal iteration. After the first guess V(n) = G V(n−1), iteration k does, for n = k..Ng:
//
//   in parallel:  Δ(n) = P F L V_old(n−1) − G V_old(n−1)
//   in order:     V(n) = G V(n−1) + Δ(n)
//
// The ranks share the first line. The master gathers the jumps Δ, does the second line, which is
// the correction, and broadcasts the solution.
//
// A jump travels as its fine half, since the master has the coarse half already. The master forms
// V(n) = P F L V_old(n−1) + (G V(n−1) − G V_old(n−1)), which is the fine result to the bit once
// the start has settled. In (F − G) + G, a thin gas would drown in the round-off of G.
//
// If G runs anywhere, the first iteration overlaps the first guess. Each rank guesses only as far
// as its own slices, so they end in turn, and the master's correction follows right behind
// them. Later corrections stand alone, since each decides whether there is another iteration.
#pragma once

#include <functional>
#include <vector>

#include "core/timers.hpp"
#include "drivers/driver.hpp"
#include "drivers/parareal/exchange.hpp"
#include "drivers/parareal/stopping.hpp"
#include "drivers/slices.hpp"

namespace parakin::drivers {

/// The iterations of one window. The public members do what those of a Driver do.
class Iteration {
public:
    using PartDone = Driver::PartDone;

    Iteration(Problem& problem, Exchange& exchange, Timers& timers, Trajectory& trajectory,
              const PararealOptions& options);

    /// Makes the first guess, or its beginning. A later window starts from the state and the items
    /// that it has.
    void start();
    void catch_up();
    void resume();
    /// One iteration.
    void step(const PartDone& part_done);
    /// Converged, or at the limit of iterations.
    [[nodiscard]] bool done() const;
    [[nodiscard]] bool converged() const;
    [[nodiscard]] Partition partition() const;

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

    [[nodiscard]] bool is_master() const { return exchange_.rank() == 0; }
    [[nodiscard]] bool overlaps() const;
    void guess_up_to(int slice);
    void share_guess(int last);
    void refresh_coarse(int slice, ConstState from);
    void together(const std::function<void()>& work);
    void fetch_items(const Partition& partition);
    void run_in_turn(const Partition& partition, const PartDone& part_done, Findings& findings);
    void run_overlapped(const Partition& partition, const PartDone& part_done, Findings& findings);
    void compute_jumps(const Partition& partition, const PartDone& part_done, Findings& findings);
    void adopt_guess(Range slices);
    void assign_items(const Partition& partition, const Findings& findings);
    void correct(Range slices, Findings& findings);
    void record(Findings& findings);

    Problem& problem_;
    Exchange& exchange_;
    Timers& timers_;
    Trajectory& trajectory_;
    int slices_;
    PararealOptions options_;
    States jumps_;   ///< this rank's share; on the master, all
    States coarse_;  ///< on the master: G V(n−1)
    std::vector<bool> coarse_failed_;
    std::vector<double> correction_;
    Together within_rank_ = [this](const auto& work) { exchange_.within_rank(work); };
    int guessed_;                  ///< the slices that have a first guess on this rank
    std::vector<double> stalled_;  ///< 1 for each slice whose first guess is the state before it
};

}  // namespace parakin::drivers
