// Reads the outline of a body from a table of points, or from a 2D surface file of SPARTA's.
#pragma once

#include <string>
#include <vector>

#include "parakin/core/settings.hpp"

namespace parakin::input {

/// The contents decide which kind a file is. Throws BadValue, with the file's name and line.
std::vector<Outline> read_outline_file(const std::string& file);

/// A line of such a file that is neither blank nor a comment.
struct TextLine {
    int number;
    std::string text;
};

/// Both throw BadValue, whose message starts with a line's number or with a space.
std::vector<Outline> parse_point_table(const std::vector<TextLine>& lines);
std::vector<Outline> parse_surface(const std::vector<TextLine>& lines);

/// A finite number, and nothing else.
std::optional<double> plain_number(const std::string& word);

}  // namespace parakin::input
