#include "input/outline_file.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstring>
#include <sstream>

#include "input/text.hpp"
#include "parakin/core/error.hpp"

namespace parakin::input {
namespace {

constexpr std::size_t outline_mebibytes = 64;

std::vector<TextLine> lines_of(std::string text) {
    text = replace_all(replace_all(text, "\u2212", "-"), "\u00A0", " ");
    std::vector<TextLine> lines;
    std::istringstream stream(text);
    int number = 0;
    for (std::string line; std::getline(stream, line);) {
        ++number;
        // A spreadsheet writes its errors as #N/A or #REF!, and those are no comments.
        std::size_t comment = line.find('#');
        for (const char* error : {"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NUM!", "#NAME?"}) {
            if (comment != std::string::npos &&
                line.compare(comment, std::strlen(error), error) == 0)
                comment = std::string::npos;
        }
        line.resize(std::min(line.size(), comment));
        if (line.find_first_not_of(" \t,;\"") != std::string::npos) lines.push_back({number, line});
    }
    return lines;
}

}  // namespace

std::optional<double> plain_number(const std::string& word) {
    const char *first = word.data() + (word.starts_with('+') ? 1 : 0),
               *last = word.data() + word.size();
    double value = 0;
    const auto [end, error] = std::from_chars(first, last, value);
    if (error != std::errc() || end != last || !std::isfinite(value)) return std::nullopt;
    return value;
}

std::vector<Outline> read_outline_file(const std::string& file) {
    std::vector<TextLine> lines;
    try {
        lines = lines_of(decode(read_file(file, outline_mebibytes), file, outline_mebibytes));
    } catch (const InputError& error) {
        throw BadValue(error.what());
    }
    const auto starts_section = [](const TextLine& line) {
        const std::string word = lower_case(trimmed(line.text));
        return word == "lines" || word == "triangles" ||
               (word.ends_with(" lines") && plain_number(trimmed(word.substr(0, word.size() - 5))));
    };
    try {
        return std::ranges::any_of(lines, starts_section) ? parse_surface(lines)
                                                          : parse_point_table(lines);
    } catch (const BadValue& fault) {
        throw BadValue(file + ":" + fault.what());
    }
}

}  // namespace parakin::input
