// The text of a run: what will run, how far it is, and where the time went.
#pragma once

#include <string>

#include "parakin/app/console.hpp"
#include "parakin/comm/communicator.hpp"
#include "parakin/core/settings.hpp"
#include "parakin/core/timers.hpp"
#include "parakin/parareal/trajectory.hpp"

namespace parakin::app {

/// "iteration", or "slice" in the serial modes.
const char* step_name(const Settings& settings);

/// The grids, the steps, and ranks × threads.
std::string describe_run(const Settings& settings, int ranks, int threads);

/// Min, mean and max over the ranks. Collective.
std::string timing_table(const Timers& timers, const comm::Communicator& ranks);

/// Follows a run, and tells the console.
class Progress {
public:
    Progress(const Settings& settings, const parareal::Trajectory& trajectory, int ranks,
             Console& console);

    /// `part` of the current step is done.
    void advance(double part);
    /// The trajectory has one more step, which took `seconds`.
    void step_done(double seconds);

private:
    [[nodiscard]] int expected_steps() const;
    [[nodiscard]] double work(int step) const;
    void look_ahead();

    const Settings& settings_;
    const parareal::Trajectory& trajectory_;
    int ranks_;
    Console& console_;
    double start_;
    double work_done_ = 0;
    double work_left_ = 0;
};

}  // namespace parakin::app
