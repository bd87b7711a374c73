// A long run as a chain of short ones. Each window of slices iterates to its end, and the next
// starts from there as from initial data. Only one is in memory.
#pragma once

#include <memory>

#include "drivers/parareal/iteration.hpp"

namespace parakin::parareal {

class Windows final : public Solver {
public:
    /// The trajectory and the problem are as for the first window. `slices` are those of the whole
    /// run, and the tolerance and the most iterations in `settings` are those of each window.
    Windows(Problem& problem, Exchange& exchange, Timers& timers, Trajectory& trajectory,
            int slices, const PararealSettings& settings);

    void start() override { iteration_->start(); }
    void catch_up() override { iteration_->catch_up(); }
    void resume() override { iteration_->resume(); }
    void step(const SliceObserver& observer) override { iteration_->step(observer); }
    [[nodiscard]] bool done() const override { return iteration_->done() && is_last(); }
    [[nodiscard]] bool at_end_of_window() const override {
        return iteration_->done() && !is_last();
    }
    void next_window() override;
    void seek(int first) override;
    bool go_back() override;
    [[nodiscard]] bool converged() const override;
    [[nodiscard]] bool earlier_converged() const override;
    [[nodiscard]] Partition partition() const override { return iteration_->partition(); }

private:
    [[nodiscard]] bool is_last() const { return trajectory_.first + trajectory_.slices == slices_; }
    void bring_end_to_master();
    void keep_start();

    Problem& problem_;
    Exchange& exchange_;
    Timers& timers_;
    Trajectory& trajectory_;
    int slices_;
    int window_;
    PararealSettings settings_;
    std::unique_ptr<Iteration> iteration_;
};

}  // namespace parakin::parareal
