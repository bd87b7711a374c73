// Parareal against the fastest serial run on the same cores: who wins, and what to tell the user.
#pragma once

#include <optional>
#include <string>

#include "drivers/parareal/trajectory.hpp"
#include "parakin/core/settings.hpp"

namespace parakin::app {

/// The overrides and the cores of the fastest serial run, and how its answer differs if it does.
std::string serial_advice(const Settings& settings, int threads, int ranks = 1);

/// The iterations that the whole run will take, if the change goes on falling as it did last.
/// Nothing, until it falls.
std::optional<int> extrapolated_iterations(const Settings& settings,
                                           const parareal::Trajectory& trajectory);

/// A low guess of the same, so that a run that may still win is not given up.
int least_iterations(const Settings& settings, const parareal::Trajectory& trajectory);

struct Cores {
    int ranks = 1;    ///< in time
    int threads = 1;  ///< of a rank
    int on_node = 1;  ///< those on the root's node, which one rank can use
    int space = 1;    ///< the ranks that share a slice
};

/// It keeps no clock: the caller gives it the seconds. The arguments must outlive it.
class Race {
public:
    Race(const Settings& settings, const parareal::Trajectory& trajectory, Cores cores,
         double steps_per_slice);

    /// The root's slices took this long each. The least time counts.
    void slice_took(double seconds);
    /// A slice of the serial run takes this long on a rank's threads. Until told, it is ours.
    void serial_slice_takes(double seconds) { serial_slice_ = seconds; }
    /// The trajectory has one more iteration, which took this long.
    void iteration_took(double seconds);

    /// The line to print, if parareal will lose by all that is known so far.
    [[nodiscard]] std::optional<std::string> verdict() const;

private:
    [[nodiscard]] double slices_in_turn(int iterations) const;
    [[nodiscard]] int serial_cores(double slice) const;
    [[nodiscard]] std::string advice(int cores) const;

    const Settings& settings_;
    const parareal::Trajectory& trajectory_;
    Cores cores_;
    double steps_per_slice_;
    std::optional<double> slice_;
    std::optional<double> serial_slice_;
    double overhead_ = 0;  ///< of the iterations so far, beyond the root's slices
};

}  // namespace parakin::app
