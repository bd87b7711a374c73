// Writes the result, the partial result and the checkpoints of a run, so that no work is lost.
#pragma once

#include <optional>
#include <string>

#include "app/files.hpp"
#include "app/observers/observer.hpp"
#include "app/observers/schedule.hpp"
#include "output/checkpoint.hpp"

namespace parakin::app {

class Storage final : public Observer {
public:
    /// If `stop_requested` says so on any rank, the run stops with a checkpoint.
    Storage(const Job& job, const parallel::Ranks& ranks, Files& files,
            std::function<bool()> stop_requested);

    /// Reads the checkpoint, and leaves the driver ready for its next step.
    void load();
    void add_iterate();

    void before_next_window() override;
    void before_step() override;
    bool stops_run() override;
    void after_overlapped_iteration(double seconds) override { schedule_.step_took(seconds); }
    bool wants_pause() override;
    void after_step(double seconds) override;
    /// A run that has not converged keeps a checkpoint, and so does one whose result cannot be
    /// written.
    void at_end(const Ending& ending) override;

private:
    bool is_told_to_stop();
    /// False if the last checkpoint holds this step already.
    bool write_checkpoint();
    void write_checkpoint_and_partial();
    /// The run does not need a partial result, and goes on without if it fails or does not fit.
    void write_partial();
    [[nodiscard]] bool has_room_for_partial(int last) const;
    void record_warnings();
    std::string rescue(int last);

    Files& files_;
    output::Checkpoint checkpoint_;
    std::function<bool()> stop_requested_;
    bool told_to_stop_ = false;
    Schedule schedule_;
    const drivers::Trajectory& trajectory_ = job_.driver.trajectory();
    bool has_checkpoint_ = files_.resumes;
    bool writes_partial_ = files_.writes_result;
    std::optional<int> saved_step_;  ///< the step in the checkpoint, if this run can keep it
};

}  // namespace parakin::app
