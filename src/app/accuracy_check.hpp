// accuracy.check: measures the errors of a finished run by its companions, tells the user, and adds
// the estimates to the result.
#pragma once

#include <functional>
#include <string>

#include "advice/accuracy/survey.hpp"
#include "app/console.hpp"
#include "output/finished_result.hpp"
#include "parakin/app/run.hpp"
#include "parallel/communicator.hpp"
#include "setup/case.hpp"

namespace parakin::app {

/// What a check needs to know of the initial data, which may be costly to evaluate again.
struct Outset {
    advice::Variation variation;
    double steps_per_slice = 0;
};

/// A run whose result is written, and whose solver has let go of its memory.
struct FinishedRun {
    const setup::Case& run;
    const parallel::Communicator& ranks;
    int space_ranks;
    const Outset& outset;  ///< only the root has one
    Status status;
    int last_slice;
    const output::Target& file;
    output::Contents* memory;  ///< in place of the file, if set
    /// Why the run cannot be checked, or empty.
    std::string obstacle;
    /// Why the check must end now, or null. Asked many times a second, on each rank alone.
    std::function<const char*()> reason_to_stop;
};

/// Collective. Whatever goes wrong, it throws nothing: the result then says that it is unchecked.
void check_accuracy(const FinishedRun& finished, Console& console);

}  // namespace parakin::app
