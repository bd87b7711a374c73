// Whether the files of a run can be written at no loss.
#pragma once

#include "app/console.hpp"
#include "output/target.hpp"
#include "parallel/communicator.hpp"
#include "setup/case.hpp"

namespace parakin::app {

/// The names that one run has claimed. Collective.
struct Files {
    /// Takes the names, and clears away what killed runs left. Throws InputError if a name is in
    /// use, or if there is a checkpoint and the run is not to `resume`. A run `in_memory` writes a
    /// file only for a checkpoint section.
    Files(const Settings& settings, const parallel::Communicator& ranks, bool in_memory,
          bool resume);

    /// Throws InputError if a file could not be written, and warns of one that will be replaced.
    void try_out(const setup::Case& run, const parallel::Communicator& ranks, Console& console);

    /// Throws InputError if a timeline could not have the name, or would take that of another file.
    void admit_timeline(const Settings& settings, const std::string& name) const;

    output::Targets targets;  ///< only the root claims them
    bool writes_result;       ///< and the partial result
    bool writes_checkpoint;
    bool resumes = false;  ///< whether the run goes on from a checkpoint
};

/// Throws InputError for all that would refuse a run's files and can be seen without writing. For
/// one rank.
void check_files(const setup::Case& run);

}  // namespace parakin::app
