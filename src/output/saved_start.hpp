// Initial data from an earlier result.
#pragma once

#include <vector>

#include "setup/case.hpp"

namespace parakin::output {

/// Opens the file of each initial part that has one, on this rank alone. Throws InputError unless
/// the file has the part's time, and covers the run's domain.
setup::SavedStarts open_saved_starts(const Settings& settings);

/// For each initial part, the CRC-32 of the values that it reads from a file, or else 0. The files
/// must have been opened on this rank.
std::vector<double> start_checksums(const setup::Case& run);

}  // namespace parakin::output
