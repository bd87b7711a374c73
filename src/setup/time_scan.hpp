// Finds the jumps and the pulses of formulas in t, by halving the run until a formula's bounds show
// that an interval has none.
//
// The steps end on each jump. Where the usual ones do not resolve a formula, they are so short that
// it changes by only a small part of its range in each. Away from there they grow back by degrees.
#pragma once

#include <cstdint>
#include <vector>

#include "core/halts.hpp"
#include "parakin/core/formula.hpp"

namespace parakin::setup {

class TimeScan {
public:
    /// The most jumps, and the most short steps, in one run.
    static constexpr std::int64_t most_halts = 4'000'000;

    struct Limits {
        double origin;  ///< from which a formula's range is taken: the start, or earlier
        double start;
        double end;
        double usual_step;
        double change;  ///< the part of a formula's range that it may pass in one step
    };

    explicit TimeScan(const Limits& limits);

    /// Adds the jumps, or the pulses, of a formula with bounds at one place. False if they are too
    /// many.
    [[nodiscard]] bool add_jumps(const Formula& formula, const Variables& place);
    [[nodiscard]] bool add_pulses(const Formula& formula, const Variables& place);

    /// How many intervals have been bounded so far.
    [[nodiscard]] std::int64_t work() const { return work_; }

    [[nodiscard]] Halts halts() const;

private:
    struct Interval {
        double start;
        double end;
        Bounds bounds;

        [[nodiscard]] double middle() const { return start + 0.5 * (end - start); }
        [[nodiscard]] double length() const { return end - start; }
        [[nodiscard]] double width() const { return bounds.greatest - bounds.least; }
    };

    struct ShortStep {
        double time;
        double length;
    };

    [[nodiscard]] double value(double time) const;
    [[nodiscard]] bool is_smooth(double time, double slope) const;
    Interval bounded(double start, double end);
    double range();
    void add_short_steps(std::vector<Halt>& halts) const;

    Limits limits_;
    double instant_;  ///< an interval that is not halved again
    std::vector<Halt> jumps_;
    std::vector<ShortStep> short_steps_;
    std::int64_t work_ = 0;
    const Formula* formula_ = nullptr;  ///< the one being scanned
    Variables place_;
};

}  // namespace parakin::setup
