// What may not differ between a run and the one that resumes it.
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

std::vector<Change> forbidden_changes(Settings before, Settings now);

}  // namespace parakin::input
