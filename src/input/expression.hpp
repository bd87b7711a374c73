// Numbers and formulas as people type them. All throw BadValue.
#pragma once

#include <string>
#include <vector>

#include "parakin/core/formula.hpp"

namespace parakin::input {

/// An expression in `variables`, which are names of members of Variables. One that uses none of
/// them becomes a number.
Formula parse_formula(const std::string& text, const std::vector<std::string>& variables);

/// A finite number, or an expression such as 1/3 or 2*pi.
double parse_number(const std::string& text);

/// A whole number, in any form that `parse_number` takes.
int parse_count(const std::string& text);

}  // namespace parakin::input
