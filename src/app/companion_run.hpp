// Runs one companion of a check, on those of a job's ranks that can share its cells.
#pragma once

#include <functional>
#include <optional>

#include "advice/accuracy/measured/readings.hpp"
#include "parallel/communicator.hpp"

namespace parakin::app {

struct CompanionRun {
    const parallel::Communicator& ranks;
    int space_ranks;  ///< of the run that is checked
    /// Asked many times a second. If it says so on any rank, the companion throws RunError.
    std::function<bool()> must_stop;

    /// Returns the companion's readings at some of its rows, on the cells between `faces`, and only
    /// on the root. `make_case` is called on the ranks that take part. Collective; throws
    /// InputError or RunError on all ranks alike.
    std::optional<advice::Readings> operator()(
        const Settings& settings, const std::function<setup::Case(Settings)>& make_case,
        const std::vector<int>& rows, const advice::Faces& faces) const;
};

}  // namespace parakin::app
