// The text of a run: what will run, how far it is, and where the time went.
#pragma once

#include <string>

#include "app/console.hpp"
#include "core/timers.hpp"
#include "drivers/parareal/trajectory.hpp"
#include "parakin/core/settings.hpp"
#include "parallel/communicator.hpp"
#include "setup/split.hpp"

namespace parakin::app {

/// "iteration", or "slice" in the serial modes.
const char* step_name(const Settings& settings);

/// The grids, the steps, and ranks × threads.
std::string describe_run(const Settings& settings, setup::Split split, int threads);

/// The overrides and the cores of the fastest serial run, and how its answer differs if it does.
std::string serial_advice(const Settings& settings, int threads, int ranks);

/// Min, mean and max over the ranks. Collective.
std::string timing_table(const Timers& timers, const parallel::Communicator& ranks);

/// Follows a run, and tells the console.
class Progress {
public:
    Progress(const Settings& settings, const parareal::Trajectory& trajectory, setup::Split split,
             Console& console);

    /// One more slice, and with it `part` of the current step, is done.
    void show(double part);
    /// The trajectory has moved on to the next window.
    void window_opened() { look_ahead(); }
    /// The trajectory has one more step, which took `seconds`.
    void step_done(double seconds);

private:
    [[nodiscard]] int expected_steps() const;
    [[nodiscard]] double work(int step) const;
    void look_ahead();

    const Settings& settings_;
    Settings window_;
    const parareal::Trajectory& trajectory_;
    int ranks_;
    Console& console_;
    double start_;
    double work_done_ = 0;
    double work_left_ = 0;
};

}  // namespace parakin::app
