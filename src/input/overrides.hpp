// KEY=VALUE arguments.
#pragma once

#include <string>

#include "input/document.hpp"

namespace parakin::input {

/// Sets one key of the document, adding any section that it lacks. Short forms on the way are
/// expanded, so that `velocity.cells.0=64` works where the file says `cells: 32`. The value
/// `null` takes the key out.
void apply_override(Node& root, const std::string& argument, Faults& faults);

}  // namespace parakin::input
