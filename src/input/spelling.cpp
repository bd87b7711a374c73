#include "input/spelling.hpp"

#include <fmt/format.h>

#include <string_view>

#include "input/document.hpp"
#include "input/faults.hpp"
#include "input/text.hpp"

namespace parakin::input {
namespace {

constexpr std::string_view letters = "abcdefghijklmnopqrstuvwxyz_";
constexpr std::string_view letters_and_digits = "abcdefghijklmnopqrstuvwxyz_0123456789";

bool among(const std::string& text, std::size_t i, std::string_view characters) {
    return i < text.size() && characters.find(text[i]) != std::string_view::npos;
}

// The name that starts at i, or else the one character there.
std::string token_at(const std::string& text, std::size_t i) {
    if (!among(text, i, letters)) return text.substr(i, 1);
    return text.substr(i, text.find_first_not_of(letters_and_digits, i) - i);
}

std::string respell_characters(std::string text) {
    const std::initializer_list<std::pair<const char*, const char*>> spellings{
        {"\u2212", "-"},     {"\u2013", "-"}, {"\u2011", "-"}, {"\u00A0", " "},  {"\u202F", " "},
        {"\u2009", " "},     {"\u00D7", "*"}, {"\u00B7", "*"}, {"\u03C0", "pi"}, {"\u03C1", "rho"},
        {"\u03B8", "theta"}, {"**", "^"},     {"\n", " "},     {"\t", " "}};
    for (const auto& [from, to] : spellings) text = replace_all(text, from, to);
    text = lower_case(trimmed(text));
    for (std::size_t i = 1; i < text.size(); ++i) {
        if (text[i] == 'd' && among(text, i - 1, "0123456789.") &&
            among(text, i + 1, "0123456789+-")) {
            text[i] = 'e';
        }
    }
    return text;
}

// and, or and the mod of "t mod 2" become signs. A function moves up to its bracket.
std::string respell_words(const std::string& text) {
    std::string result;
    bool after_operand = false;
    for (std::size_t i = 0; i < text.size();) {
        std::string token = token_at(text, i);
        i += token.size();
        if (token == "and") token = "&&";
        if (token == "or") token = "||";
        if (token == "mod" && after_operand) token = "%";
        const bool is_name = among(token, 0, letters) && token != "not";
        if (is_name && among(text, text.find_first_not_of(' ', i), "(")) i = text.find('(', i);
        if (token != " ") after_operand = is_name || among(token, 0, "0123456789.)");
        result += token;
    }
    return result;
}

// What a `not` denies: all up to the next and, or, ?, :, comma or closing bracket, as in Python.
std::string denied_part(const std::string& text, std::size_t start) {
    std::string outside;  // what is in no bracket, with each bracket as its "("
    std::size_t end = start;
    for (int depth = 0; end < text.size() && (depth > 0 || !among(text, end, "&|?:,)")); ++end) {
        if (depth == 0 && text[end] != ' ') outside += text[end];
        if (text[end] == '(') ++depth;
        if (text[end] == ')') --depth;
    }
    // Whoever takes not for a function means another thing by not(x < 1) * 2 than Python does.
    if (outside.size() > 1 && outside[0] == '(' &&
        outside.find_first_of("<>=") == std::string::npos) {
        throw BadValue(fmt::format(
            "{} does not show where its not ends; write it as in (not x < 1) * 2", excerpt(text)));
    }
    return text.substr(start, end - start);
}

// "not A" becomes "((A) == 0)".
std::string respell_nots(const std::string& text, int depth = 0) {
    if (depth > deepest_nesting) throw BadValue("the word not is nested too deeply");
    std::string result;
    for (std::size_t i = 0; i < text.size();) {
        const std::string token = token_at(text, i);
        i += token.size();
        if (token != "not") {
            result += token;
            continue;
        }
        const std::string denied = denied_part(text, i);
        i += denied.size();
        result += fmt::format("(({}) == 0){}", respell_nots(trimmed(denied), depth + 1),
                              denied.ends_with(' ') ? " " : "");
    }
    return result;
}

// muparser reads a < x < b as (a < x) < b, which compares 0 or 1 with b.
void refuse_chains(const std::string& text) {
    // For each open bracket, where the operand after its last comparison starts.
    constexpr auto none = std::string::npos;
    std::vector<std::size_t> operands{none};
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] == '(') {
            operands.push_back(none);
        } else if (text[i] == ')' && operands.size() > 1) {
            operands.pop_back();
        } else if (among(text, i, "&|?:,")) {
            operands.back() = none;
        } else if (among(text, i, "<>=!")) {
            const std::size_t start = operands.back();
            if (const std::string middle =
                    start == none ? "" : trimmed(text.substr(start, i - start));
                !middle.empty()) {
                throw BadValue(fmt::format(
                    "{0} chains two comparisons; join them with &&, as in \"{1} {2} && {2} {3}\"",
                    excerpt(text), text.substr(0, start), middle, text.substr(i)));
            }
            operands.back() = i + 1;
        }
    }
}

// What muparser would accept, with a meaning that nobody intends.
void refuse_traps(const std::string& text) {
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] == '=' && !among(text, i + 1, "=") && !among(text, i - 1, "=<>!")) {
            throw BadValue(fmt::format("{} has a single =; to compare, write ==", excerpt(text)));
        }
    }
    refuse_chains(text);
    if (text.find("rnd") != std::string::npos) {
        throw BadValue("a formula cannot be random: every rank must get the same values");
    }
}

}  // namespace

std::string respell(std::string text) {
    text = respell_words(respell_characters(std::move(text)));
    refuse_traps(text);
    return respell_nots(text);
}

std::vector<std::string> called_names(const std::string& text) {
    std::vector<std::string> names;
    for (std::size_t i = 0; i < text.size();) {
        const std::string token = token_at(text, i);
        i += token.size();
        if (among(token, 0, letters) && among(text, i, "(")) names.push_back(token);
    }
    return names;
}

}  // namespace parakin::input
