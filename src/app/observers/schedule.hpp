// When to write a checkpoint or a partial result, and when to stop for the wall-time limit.
#pragma once

#include <optional>

#include "parakin/core/settings.hpp"

namespace parakin::app {

/// Times are seconds since the run began.
class Schedule {
public:
    explicit Schedule(CheckpointSettings settings) : settings_(std::move(settings)) {}

    void step_took(double seconds);
    void saved(double began, double ended);
    void wrote_partial(double began, double ended);

    /// Under a wall-time limit, a checkpoint is due after the first step, to learn how long one
    /// takes.
    [[nodiscard]] bool checkpoint_due(double now) const;
    /// Another step and a checkpoint might not fit. Never before the first step, so that a run that
    /// is resumed again and again gets on.
    [[nodiscard]] bool out_of_time(double now) const;
    /// Whether overlapping iterations must soon pause, for a checkpoint or for the limit.
    [[nodiscard]] bool needs_pause(double now) const;
    /// Besides those that go with checkpoints: every ten seconds, or seldom enough to cost 2%.
    [[nodiscard]] bool partial_due(double now) const { return step_ && now >= next_partial_; }

private:
    static constexpr double partial_interval = 10;

    CheckpointSettings settings_;
    std::optional<double> step_;  ///< what the next one is expected to take
    std::optional<double> save_;  ///< the longest so far
    double last_saved_ = 0;
    double next_partial_ = partial_interval;
};

}  // namespace parakin::app
