// Initial data from the distribution in an earlier result.
#pragma once

#include <vector>

#include "parakin/core/settings.hpp"

namespace parakin::output {

/// Opens the file of each such part, on this rank alone, and sets its `read_saved`. Throws
/// InputError unless the file has that time, on the same grids.
void open_saved_starts(Settings& settings);

/// The time in its file that a part starts from.
double saved_time(const InitialPart& part);

/// For each initial part, the CRC-32 of the f that it reads from a file, or else 0. The files must
/// have been opened on this rank.
std::vector<double> start_checksums(const Settings& settings);

}  // namespace parakin::output
