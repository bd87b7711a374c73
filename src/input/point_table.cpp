// A table of points as a spreadsheet saves it, in any country: with commas, semicolons, tabs or
// spaces between the columns, with a decimal point or comma, and with or without headings.
#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <span>

#include "input/outline_file.hpp"
#include "input/text.hpp"

namespace parakin::input {
namespace {

using Fields = std::vector<std::string>;

// Spaces between columns come in runs. Empty fields at the end of a row are none.
Fields fields_of(const std::string& line, char separator) {
    Fields fields(1);
    bool is_quoted = false;
    for (const char c : line) {
        if (c == '"') {
            is_quoted = !is_quoted;
        } else if (is_quoted || (c != separator && !(separator == ' ' && c == '\t'))) {
            fields.back() += c;
        } else if (separator != ' ' || !fields.back().empty()) {
            fields.emplace_back();
        }
    }
    std::ranges::transform(fields, fields.begin(), trimmed);
    while (!fields.empty() && fields.back().empty()) fields.pop_back();
    return fields;
}

std::optional<double> number_in(const std::string& field) {
    return field.ends_with(',') ? std::nullopt : plain_number(replace_all(field, ",", "."));
}

std::ptrdiff_t numbers_in(const Fields& fields) {
    return std::ranges::count_if(
        fields, [](const std::string& field) { return number_in(field).has_value(); });
}

// The separator that gives the most rows with two numbers. The comma comes late, as it may be the
// decimal mark.
char separator_of(const std::vector<TextLine>& lines) {
    const std::span sample = std::span(lines).first(std::min<std::size_t>(lines.size(), 100));
    return std::ranges::max(std::array{';', '\t', ' ', ','}, {}, [&](char separator) {
        return std::ranges::count_if(sample, [&](const TextLine& line) {
            return numbers_in(fields_of(line.text, separator)) >= 2;
        });
    });
}

// A row with a number is no title, even if its other values are spoilt. The exception is a name
// such as NACA 0012.
bool is_meant_as_point(const Fields& fields, char separator) {
    const auto is_value = [&](const std::string& field) {
        if (field.starts_with('#') || lower_case(field) == "nan") return true;
        const bool may_end_name = separator == ' ' && &field != fields.data() &&
                                  field.find_first_of(".,") == std::string::npos;
        return number_in(field) && !may_end_name;
    };
    return numbers_in(fields) >= 2 || std::ranges::any_of(fields, is_value);
}

// The one column with a heading such as x, X [mm] or x/c.
std::optional<std::size_t> column_named(const Fields& headings, char letter) {
    const auto is_named = [letter](const std::string& heading) {
        const std::string name = lower_case(heading);
        return name.starts_with(letter) && std::isalpha(static_cast<unsigned char>(name[1])) == 0;
    };
    if (std::ranges::count_if(headings, is_named) != 1) return std::nullopt;
    return std::ranges::find_if(headings, is_named) - headings.begin();
}

double coordinate(const TextLine& line, const Fields& fields, std::size_t column) {
    if (column >= fields.size() || fields[column].empty())
        throw BadValue(fmt::format("{}: a point needs x and y, but the line is {}", line.number,
                                   excerpt(line.text)));
    if (const std::optional value = number_in(fields[column])) return *value;
    throw BadValue(fmt::format("{}: {} is not a number", line.number, excerpt(fields[column])));
}

}  // namespace

// Without the headings x and y, a third column must be one z for all points.
std::vector<Outline> parse_point_table(const std::vector<TextLine>& lines) {
    const char separator = separator_of(lines);
    std::optional<std::size_t> of_x, of_y;
    std::size_t named_columns = 0;
    auto line = lines.begin();
    for (; line != lines.end(); ++line) {
        const Fields fields = fields_of(line->text, separator);
        if (is_meant_as_point(fields, separator)) break;
        if (!column_named(fields, 'x') || !column_named(fields, 'y')) continue;
        of_x = column_named(fields, 'x');
        of_y = column_named(fields, 'y');
        named_columns = fields.size();
    }
    if (line == lines.end())
        throw BadValue(" holds no points; it needs a row with x and y for each");

    const Fields first = fields_of(line->text, separator);
    const std::size_t margin = std::ranges::find_if_not(first, &std::string::empty) - first.begin();
    Outline outline;
    for (; line != lines.end(); ++line) {
        const Fields fields = fields_of(line->text, separator);
        outline.points.push_back({coordinate(*line, fields, of_x.value_or(margin)),
                                  coordinate(*line, fields, of_y.value_or(margin + 1))});
        const bool is_level = fields.size() == margin + 3 && first.size() == fields.size() &&
                              number_in(fields.back()) == number_in(first.back());
        if (of_x ? numbers_in(fields) <= static_cast<std::ptrdiff_t>(named_columns)
                 : numbers_in(fields) == 2 || is_level)
            continue;
        throw BadValue(
            fmt::format("{}: has {} numbers, and it is not clear which are x and y; head those two "
                        "columns x and "
                        "y, and put semicolons between numbers that have a decimal comma",
                        line->number, numbers_in(fields)));
    }
    return {outline};
}

}  // namespace parakin::input
