// A way to fill a trajectory, one step at a time. Between steps, the caller reports and saves.
#pragma once

#include <functional>

#include "drivers/parareal/partition.hpp"

namespace parakin::parareal {

/// `start`, `catch_up`, `resume` and `step` are collective.
class Solver {
public:
    /// Called on each rank after each of its slices, with the part of its share that is done.
    using SliceObserver = std::function<void(double)>;

    virtual ~Solver() = default;

    virtual void start() = 0;
    /// `start` and `next_window` may leave some states to the next step. This makes them now, for a
    /// caller that reads or saves them before it.
    virtual void catch_up() {}
    /// In place of `start`, for a trajectory and stores that were read back.
    virtual void resume() = 0;
    /// Makes one more slice final. Throws RunError if it cannot.
    virtual void step(const SliceObserver& observer) = 0;
    [[nodiscard]] virtual bool done() const = 0;
    /// The window is done, and it is not the last: `next_window` must follow, in place of `step`.
    [[nodiscard]] virtual bool at_end_of_window() const { return false; }
    /// Drops the window's states and items, but for those at its end.
    virtual void next_window() {}
    /// Before a trajectory and stores are read back: goes to the window after `first` slices.
    virtual void seek(int /*first*/) {}
    /// In place of `seek`, once the errors and the restart are read back: if an earlier window may
    /// now iterate further, goes to the latest known start at or before it, and returns true.
    /// `start` must follow.
    virtual bool go_back() { return false; }
    /// Whether all that is done is within the tolerance.
    [[nodiscard]] virtual bool converged() const { return done(); }
    /// The same for the windows before this one.
    [[nodiscard]] virtual bool earlier_converged() const { return true; }
    /// Who owns the slices that are not final yet.
    [[nodiscard]] virtual Partition partition() const = 0;
};

}  // namespace parakin::parareal
