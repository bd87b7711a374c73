// A way to fill a trajectory, one step at a time. Between steps, the caller reports and saves.
#pragma once

#include <functional>

#include "parakin/parareal/partition.hpp"

namespace parakin::parareal {

/// `start`, `resume` and `step` are collective.
class Solver {
public:
    /// Called on each rank after each of its slices, with the part of its share that is done.
    using SliceObserver = std::function<void(double)>;

    virtual ~Solver() = default;

    virtual void start() = 0;
    /// In place of `start`, for a trajectory and stores that were read back.
    virtual void resume() = 0;
    /// Makes one more slice final. Throws RunError if it cannot.
    virtual void step(const SliceObserver& observer) = 0;
    [[nodiscard]] virtual bool done() const = 0;
    /// Who owns the slices that are not final yet.
    [[nodiscard]] virtual Partition partition() const = 0;
};

}  // namespace parakin::parareal
