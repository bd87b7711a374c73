// Remarks on settings that are sound in themselves.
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

/// What differs between a run and the one that resumes it, and must not.
std::vector<Change> forbidden_changes(Settings before, Settings now);

/// A message for each key that was given and has no effect, where the user may think it has.
std::vector<std::string> idle_keys(Settings settings);

}  // namespace parakin::input
