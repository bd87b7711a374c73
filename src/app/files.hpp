// Whether the files of a run can be written at no loss, and are read as meant. For one rank.
#pragma once

#include <vector>

#include "app/console.hpp"
#include "output/target.hpp"
#include "parakin/core/settings.hpp"

namespace parakin::app {

/// Which files a run may write.
struct Files {
    bool result = true;  ///< and the partial result
    bool checkpoint = true;

    [[nodiscard]] std::vector<output::Target*> among(output::Targets& targets) const;
};

/// Throws InputError if a name is no place for a file, is that of a file which the run reads, or is
/// used twice.
void check_names(const Settings& settings, const std::vector<output::Target*>& targets);

/// Throws InputError for all that would refuse a run's files and can be seen without writing.
void check_files(const Settings& settings);

/// Warns if the run will replace a file that came from another input. A run that `resumes` may have
/// other limits than the one that it continues.
void warn_of_replacement(const Settings& settings, const output::Target& target, bool resumes,
                         Console& console);

/// Warns if a start from a saved state would replay a formula in t.
void check_clock(const Settings& settings, Console& console);

}  // namespace parakin::app
