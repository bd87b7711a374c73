// The settings of a job. Only the root reads the file: the others may not see it, and thousands
// should not try at once.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "parakin/core/settings.hpp"
#include "parallel/communicator.hpp"

namespace parakin::app {

/// From the file `name`, or from a text that goes by that name. Collective.
Settings load_settings(const std::string& name, const std::optional<std::string>& text,
                       const std::vector<std::string>& overrides,
                       const parallel::Communicator& ranks);

}  // namespace parakin::app
