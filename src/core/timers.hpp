// Where one rank's time goes.
#pragma once

#include <array>
#include <cstddef>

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

    /// Adds the seconds from its construction to its destruction to one phase.
    class Scope {
    public:
        Scope(Clock clock, double& sum) : clock_(clock), sum_(sum), start_(clock()) {}
        Scope(const Scope&) = delete;
        Scope& operator=(const Scope&) = delete;
        ~Scope() { sum_ += clock_() - start_; }

    private:
        Clock clock_;
        double& sum_;
        double start_;
    };

    explicit Timers(Clock clock = wall_seconds) : clock_(clock), start_(clock()) {}

    [[nodiscard]] Scope measure(Phase phase) {
        return {clock_, seconds_[static_cast<std::size_t>(phase)]};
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
    Clock clock_;
    double start_;
    Seconds seconds_{};
};

}  // namespace parakin
