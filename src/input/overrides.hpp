// KEY=VALUE arguments.
#pragma once

#include <string>

#include "input/document.hpp"

namespace parakin::input {

/// The entry of a section or, by its index, the item of a list. One that is missing is added.
/// Throws BadValue if it cannot be.
Node& child_of(Node& parent, const std::string& word);

/// Sets one key of the document, adding any section that it lacks. Short forms on the way are
/// expanded, so that `velocity.cells.0=64` works where the file says `cells: 32`. The value
/// `null` takes the key out.
void apply_override(Node& root, const std::string& argument, Faults& faults);

}  // namespace parakin::input
