// Initial data from the distribution in an earlier result.
#pragma once

#include "parakin/core/settings.hpp"

namespace parakin::output {

/// Opens the file of each such part, on this rank alone, and sets its `read_saved`. Throws
/// InputError unless the file has that time, on the same grids.
void open_saved_starts(Settings& settings);

}  // namespace parakin::output
