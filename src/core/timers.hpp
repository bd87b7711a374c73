// Where one rank's time goes.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

namespace parakin {

enum class Phase { total, kinetic, lift, project, fluid, communication, output };

inline constexpr std::array<const char*, 7> phase_names{
    "total", "kinetic", "lift", "project", "fluid", "communication", "output"};

/// Seconds on a monotonic clock.
double wall_seconds();

class Timers {
public:
    using Clock = double (*)();
    using Seconds = std::array<double, phase_names.size()>;

    /// In seconds since the timers began.
    struct Interval {
        Phase phase;
        double start;
        double end;
    };

    /// Adds the seconds from its construction to its destruction to one phase.
    class Scope {
    public:
        Scope(Timers& timers, Phase phase)
            : timers_(timers), phase_(phase), start_(timers.elapsed()) {}
        Scope(const Scope&) = delete;
        Scope& operator=(const Scope&) = delete;
        ~Scope() { timers_.add({phase_, start_, timers_.elapsed()}); }

    private:
        Timers& timers_;
        Phase phase_;
        double start_;
    };

    explicit Timers(Clock clock = wall_seconds) : clock_(clock), start_(clock()) {}

    [[nodiscard]] Scope measure(Phase phase) { return {*this, phase}; }

    /// From now on, the first `most` intervals are kept.
    void keep_intervals(std::size_t most) { intervals_.reserve(most); }
    [[nodiscard]] const std::vector<Interval>& intervals() const { return intervals_; }
    [[nodiscard]] bool has_room_for_intervals() const {
        return intervals_.size() < intervals_.capacity();
    }

    [[nodiscard]] double elapsed() const { return clock_() - start_; }
    [[nodiscard]] double operator[](Phase phase) const {
        return seconds()[static_cast<std::size_t>(phase)];
    }
    [[nodiscard]] Seconds seconds() const {
        Seconds all = seconds_;
        all[static_cast<std::size_t>(Phase::total)] = elapsed();
        return all;
    }

private:
    void add(const Interval& interval) {
        seconds_[static_cast<std::size_t>(interval.phase)] += interval.end - interval.start;
        if (has_room_for_intervals()) intervals_.push_back(interval);
    }

    Clock clock_;
    double start_;
    Seconds seconds_{};
    std::vector<Interval> intervals_;
};

}  // namespace parakin
