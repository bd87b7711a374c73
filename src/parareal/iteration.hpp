// The parareal iteration. After the first guess V(n) = G V(n−1), iteration k does, for n = k..Ng:
//
//   in parallel:  Δ(n) = P F L V_old(n−1) − G V_old(n−1)
//   in order:     V(n) = G V(n−1) + Δ(n)
//
// The ranks share the first line. The master gathers the jumps Δ, does the second line and
// broadcasts the solution.
//
// A jump travels as its fine half, since the master has the coarse half already. It then forms
// V(n) = P F L V_old(n−1) + (G V(n−1) − G V_old(n−1)), which is the fine result to the bit once
// the start has settled. In (F − G) + G, a thin gas would drown in the round-off of G.
#pragma once

#include <functional>
#include <vector>

#include "core/timers.hpp"
#include "parakin/core/settings.hpp"
#include "parareal/exchange.hpp"
#include "parareal/problem.hpp"
#include "parareal/solver.hpp"
#include "parareal/trajectory.hpp"

namespace parakin::parareal {

class Iteration final : public Solver {
public:
    Iteration(Problem& problem, Exchange& exchange, Timers& timers, Trajectory& trajectory,
              const PararealSettings& settings);

    /// Makes the first guess. A later window starts from the state and the items that it has.
    void start() override;
    void resume() override;
    /// One iteration.
    void step(const SliceObserver& observer) override;
    /// Converged, or at the limit of iterations.
    [[nodiscard]] bool done() const override;
    [[nodiscard]] bool converged() const override;
    [[nodiscard]] Partition partition() const override;

private:
    /// What all ranks learn of the parallel part.
    struct Report {
        std::vector<bool> failed;  ///< by slice
        double hidden_change = 0;
    };

    [[nodiscard]] bool is_master() const { return exchange_.rank() == 0; }
    void refresh_coarse(int slice);
    void together(const std::function<void()>& work);
    void fetch_items(const Partition& partition);
    Report compute_jumps(const Partition& partition, const SliceObserver& observer);
    void settle_items(const Partition& partition, const Report& report);
    double correct(Range slices, const Report& report);
    void record(double successive, const Report& report);

    Problem& problem_;
    Exchange& exchange_;
    Timers& timers_;
    Trajectory& trajectory_;
    int slices_;
    PararealSettings settings_;
    States jumps_;   ///< this rank's share; on the master, all
    States coarse_;  ///< on the master: G V(n−1)
    std::vector<bool> coarse_failed_;
    std::vector<double> correction_;
};

}  // namespace parakin::parareal
