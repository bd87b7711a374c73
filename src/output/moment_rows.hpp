// Which times of a window a group in time writes, and their moments in its block.
#pragma once

#include <vector>

#include "parallel/communicator.hpp"
#include "setup/simulation.hpp"

namespace parakin::output {

/// The rows of this rank's group in time, when all groups take equal parts.
Range part_of(Range rows, const parallel::Communicator& time);

/// The simulation must outlive it.
class MomentRows {
public:
    /// For the rows of `times` in some slices of the run. Every group has the states, and takes an
    /// equal share of them. Samples are with the group that last ran their slice.
    MomentRows(const Timetable& times, Range slices, setup::Simulation& simulation,
               const parallel::Communicator& time);

    /// The rows that this group writes, in rising order.
    [[nodiscard]] const std::vector<int>& mine() const { return mine_; }
    [[nodiscard]] std::vector<Moments> moments(int row) const;

private:
    Timetable times_;
    const setup::Simulation& simulation_;
    const coupling::TwoScales::MappedStore* samples_ = nullptr;
    std::vector<int> mine_;
};

}  // namespace parakin::output
