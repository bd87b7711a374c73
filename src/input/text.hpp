// From the bytes of a file, as any editor saved them, to text that the YAML parser can take.
#pragma once

#include <string>

#include "input/faults.hpp"

namespace parakin::input {

/// Throws InputError if the file cannot be read or is too large to be an input.
std::string read_file(const std::string& file, std::size_t most_mebibytes = 1);

/// UTF-8 with plain line ends, from UTF-8, UTF-16 or Windows-1252.
std::string decode(const std::string& bytes, const std::string& file,
                   std::size_t most_mebibytes = 1);

/// Reports the slips that a YAML parser would misread or describe badly: tabs as indentation, an
/// unquoted `a ? b : c`, an unclosed quote. Returns the text with those mended, so that the file's
/// other faults can be found too.
std::string mend_lines(const std::string& text, const std::string& file, Faults& faults);

std::string lower_case(std::string text);
std::string trimmed(const std::string& text);
std::string replace_all(std::string text, const std::string& from, const std::string& to);
/// Text for a message: in quotes, on one line, and cut short if it is long.
std::string excerpt(const std::string& text);

}  // namespace parakin::input
