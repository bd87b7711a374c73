// From a formula as people type it to the text that muparser reads.
#pragma once

#include <string>
#include <vector>

namespace parakin::input {

/// muparser's spelling of what comes from Python, Fortran or a typeset page. The result respells
/// as itself. Throws BadValue for a formula that has two readings, or one that nobody intends.
std::string respell(std::string text);

/// The names in a respelled formula that a bracket follows.
std::vector<std::string> called_names(const std::string& text);

}  // namespace parakin::input
