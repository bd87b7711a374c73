// Parareal, as a chain of windows of slices. Each window iterates to its end, and the next starts
// from there as from initial data. Only one window is in memory.
#pragma once

#include <memory>

#include "drivers/parareal/corrector.hpp"
#include "drivers/parareal/iteration.hpp"

namespace parakin::drivers {

class Parareal final : public Driver {
public:
    /// The run has `slices`, in windows of `window`. The problem stands at the first window. With
    /// a `corrector` the ranks correct in a relay, and otherwise the master does.
    Parareal(Problem& problem, Exchange& exchange, Timers& timers, int slices, int window,
             const PararealOptions& options, Corrector* corrector = nullptr);

    void start() override { iteration_->start(); }
    void catch_up() override { iteration_->catch_up(); }
    /// One iteration, or in a relay as many as the pacer allows.
    void step(const PartDone& part_done) override { iteration_->step(part_done); }
    [[nodiscard]] bool done() const override { return iteration_->done() && slices_after() == 0; }

    [[nodiscard]] bool at_end_of_window() const override { return iteration_->done() && !done(); }
    void next_window() override;

    /// If the options now let an earlier window iterate further, the run goes back to the latest
    /// start that is known at or before that window.
    bool reopen_window() override;
    [[nodiscard]] std::optional<int> rank_of(int slice) const override;
    void resume() override { iteration_->resume(); }

    [[nodiscard]] bool iterates() const override { return true; }
    [[nodiscard]] int last_final_slice() const override;
    [[nodiscard]] Outcome outcome() const override;
    /// In slices of the busiest rank.
    [[nodiscard]] Work work() const override;

private:
    [[nodiscard]] int slices_after() const {
        return slices_ - trajectory_.first - trajectory_.slices;
    }
    [[nodiscard]] bool earlier_converged() const;
    [[nodiscard]] std::unique_ptr<Iteration> make_iteration();
    void open_window(int first);
    void bring_end_to_master();
    void keep_start();

    Problem& problem_;
    Exchange& exchange_;
    Timers& timers_;
    int slices_;
    int window_;
    PararealOptions options_;
    Corrector* corrector_;
    std::unique_ptr<Iteration> iteration_;
};

}  // namespace parakin::drivers
