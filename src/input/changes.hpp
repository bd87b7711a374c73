// Settings beside the record of an earlier run, and keys that were given in vain.
#pragma once

#include <string>
#include <vector>

#include "parakin/core/settings.hpp"

namespace parakin::input {

struct Change {
    std::string key;
    std::string before;
    std::string now;
};

/// The settings that a result or a checkpoint of any release records, with the meaning they had.
Settings read_record(const std::string& text, const std::string& file);

/// Gives a resumed run the method of the run `before`, wherever its own input leaves that open.
/// Returns a warning for each such choice that changes the answer by much.
std::vector<std::string> inherit_method(Settings& now, const Settings& before);

/// What differs between a run and the one that resumes it, and must not.
std::vector<Change> forbidden_changes(Settings before, Settings now);

/// A message for each key that was given and has no effect, where the user may think it has.
std::vector<std::string> idle_keys(Settings settings);

}  // namespace parakin::input
