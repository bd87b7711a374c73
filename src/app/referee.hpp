// Times a parareal run as it goes, and says once if a serial run would beat it.
#pragma once

#include <optional>

#include "app/console.hpp"
#include "app/race.hpp"
#include "parallel/communicator.hpp"
#include "setup/split.hpp"

namespace parakin::app {

/// The settings are those of one window. The arguments must outlive it.
class Referee {
public:
    /// Collective in parareal; it does nothing in the serial modes. No other member
    /// communicates.
    Referee(const Settings& settings, const parareal::Trajectory& trajectory,
            const parallel::Communicator& ranks, setup::Split split, Console& console);

    /// This rank has solved one more slice.
    void slice_done();
    /// The trajectory has one more iteration, which took `seconds`.
    void iteration_done(double seconds);

private:
    void time_serial_slice(double seconds);
    void judge();

    const Settings& settings_;
    const parareal::Trajectory& trajectory_;
    Console& console_;
    std::optional<Race> race_;  ///< on the root, until the line is said
    bool first_iteration_ = true;
    int slices_ = 0;  ///< solved in this iteration, between the next two times
    double began_ = 0;
    double ended_ = 0;
};

}  // namespace parakin::app
