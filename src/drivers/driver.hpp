// A way to an answer, one step at a time. Between the steps, the caller reports and saves. A driver
// sees only opaque states, and knows neither the equation nor the settings.
#pragma once

#include <functional>
#include <optional>
#include <utility>

#include "drivers/trajectory.hpp"

namespace parakin::drivers {

enum class Outcome { finished, converged, max_iterations, steady };

/// What a run still has to do, in any one unit.
struct Work {
    double next_step = 0;
    double left = 0;  ///< as far as it can be foreseen, with the next step
};

/// A step may hold several iterations that overlap, and between those the ranks do not meet. So
/// these calls must not communicate.
struct Pacer {
    /// Is told of each iteration that is not the last of its step, once the trajectory has its
    /// errors. The master learns of it soon, and most ranks only as the step ends.
    std::function<void(double seconds)> iteration_ended = [](double /*seconds*/) {};
    /// Whether the step should end soon.
    std::function<bool()> wants_pause = [] { return false; };
};

/// `start`, `catch_up`, `step`, `next_window` and `resume` are collective.
class Driver {
public:
    /// Is told now and then which part of a step this rank has done.
    using PartDone = std::function<void(double)>;

    /// `slices` are those of the first window.
    Driver(std::size_t state_size, int slices) : trajectory_(state_size, slices) {}
    virtual ~Driver() = default;

    virtual void start() = 0;
    /// Until it is done, a driver may leave some states and items for later. This makes them now,
    /// for a caller that reads or saves them.
    virtual void catch_up() {}
    /// Throws RunError if the step cannot be taken.
    virtual void step(const PartDone& part_done) = 0;
    [[nodiscard]] virtual bool done() const = 0;
    void pace_by(Pacer pacer) { pacer_ = std::move(pacer); }

    /// Whether a window is done that is not the last. `next_window` must then come before `step`.
    [[nodiscard]] virtual bool at_end_of_window() const { return false; }
    /// Drops the window's states and items, but for those at its end.
    virtual void next_window() {}

    /// Once a checkpoint's errors are read back: goes to the window in which the run goes on.
    /// Returns true if that window begins afresh, with `start`. Otherwise its states and items must
    /// be read back, and `resume` follows.
    virtual bool reopen_window() { return false; }
    /// The rank in time that runs a slice in the next step, if the ranks share the slices.
    [[nodiscard]] virtual std::optional<int> rank_of(int /*slice*/) const { return std::nullopt; }
    virtual void resume() {}

    [[nodiscard]] Trajectory& trajectory() { return trajectory_; }
    [[nodiscard]] const Trajectory& trajectory() const { return trajectory_; }
    /// Whether a step improves all states and records its errors. Otherwise it adds one state.
    [[nodiscard]] virtual bool iterates() const = 0;
    [[nodiscard]] const char* step_name() const { return iterates() ? "iteration" : "slice"; }
    /// The last slice of the run whose state no later step will change.
    [[nodiscard]] virtual int last_final_slice() const = 0;
    /// How good the states up to `last_final_slice` are.
    [[nodiscard]] virtual Outcome outcome() const = 0;
    [[nodiscard]] virtual Work work() const = 0;

protected:
    Trajectory trajectory_;
    Pacer pacer_;
};

}  // namespace parakin::drivers
