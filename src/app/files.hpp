// Whether the files of a run can be written at no loss, and are read as meant.
#pragma once

#include "app/console.hpp"
#include "comm/communicator.hpp"
#include "parakin/core/settings.hpp"

namespace parakin::app {

/// Which files a run may write.
struct Files {
    bool result = true;
    bool checkpoint = true;
};

/// Throws InputError if one could not be written. For one rank.
void check_files(const Settings& settings, Files files = {});

/// The same, by a small trial on all ranks: MPI-IO may fail where a single process does not.
/// Collective.
void try_writing(const Settings& settings, Files files, const comm::Communicator& ranks);

/// Warns if a start from a saved state would replay a formula in t. For one rank.
void check_clock(const Settings& settings, Console& console);

}  // namespace parakin::app
