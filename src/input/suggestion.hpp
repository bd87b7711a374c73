// What to say about a key that does not exist.
#pragma once

#include <string>
#include <vector>

#include "input/keys.hpp"

namespace parakin::input {

/// "did you mean ...?" if a key is near `name`, and otherwise what its section takes.
std::string suggest_key(const std::string& name, const std::vector<Key>& keys);

}  // namespace parakin::input
