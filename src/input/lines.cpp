// The line-by-line look at an input, before the YAML parser has it.
#include <fmt/format.h>

#include <algorithm>
#include <sstream>
#include <string_view>
#include <vector>

#include "input/document.hpp"
#include "input/text.hpp"

namespace parakin::input {
namespace {

constexpr auto npos = std::string::npos;

std::size_t indentation(const std::string& line) { return line.find_first_not_of(" \t"); }

// Where the key of a line "- key: value" ends, at its colon; npos for any other line.
std::size_t key_end(const std::string& line) {
    const std::size_t start = line.find_first_not_of(" \t-");
    const std::size_t end = line.find_first_not_of(
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_", start);
    return end != npos && end > start && line[end] == ':' ? end : npos;
}

// Where the quote that opens at `start` closes.
std::size_t closing(const std::string& line, char quote, std::size_t start) {
    for (std::size_t i = start; i < line.size(); ++i) {
        const bool escapes = quote == '"' ? line[i] == '\\' : line.compare(i, 2, "''") == 0;
        if (escapes) {
            ++i;
        } else if (line[i] == quote) {
            return i;
        }
    }
    return npos;
}

class Mender {
public:
    Mender(const std::string& text, const std::string& file, Faults& faults)
        : file_(file), faults_(faults) {
        std::istringstream stream(text);
        for (std::string line; std::getline(stream, line);) lines_.push_back(line);
    }

    std::string run() {
        for (row_ = 0; row_ < lines_.size(); ++row_) {
            mend_spaces();
            if (line().starts_with("```")) {
                report("a code fence of Markdown; remove this line");
                line().clear();
            }
            mend_indentation();
            if (!scan()) return "";
        }
        std::string text;
        for (const std::string& each : lines_) text.append(each).append("\n");
        return text;
    }

private:
    std::string& line() { return lines_[row_]; }

    void report(const std::string& message) {
        faults_.add(fmt::format("{}:{}", file_, row_ + 1), message);
    }

    // No-break and thin spaces, except within quotes, where a file name may mean them.
    void mend_spaces() {
        const std::size_t quote = std::min(line().find_first_of("\"'"), line().size());
        const std::size_t after = quote < line().size() ? line().find_last_of("\"'") + 1 : quote;
        const auto plain = [](std::string part) {
            for (const char* space : {"\u00A0", "\u202F", "\u2009"}) {
                part = replace_all(part, space, " ");
            }
            return part;
        };
        line() = plain(line().substr(0, quote)) + line().substr(quote, after - quote) +
                 plain(line().substr(after));
    }

    void mend_indentation() {
        const std::size_t width = indentation(line());
        if (width == npos || line()[width] == '#') {
            line().clear();
        } else if (line().find('\t') < width) {
            if (depth_ == 0) report("a tab as indentation; indent with spaces");
            line() = replace_all(line().substr(0, width), "\t", "  ") + line().substr(width);
        }
        const std::size_t colon = key_end(line());
        if (colon != npos && depth_ == 0 && colon + 1 < line().size() &&
            std::string_view(" \t").find(line()[colon + 1]) == npos) {
            report(fmt::format("no space after the colon in {}", excerpt(trimmed(line()))));
            line().insert(colon + 1, " ");
        }
    }

    // Goes through the values of a line. False if the file cannot be read any further.
    bool scan() {
        for (std::size_t at = 0; (at = line().find_first_not_of(" \t", at)) != npos;) {
            const char c = line()[at];
            if (c == '#') break;
            if (c == '"' || c == '\'') {
                at = skip_quoted(at);
            } else if (c == '|' || c == '>') {
                skip_block();
                break;
            } else if (c == '&' || c == '!') {
                at = line().find(' ', at);
            } else if (std::string_view("[{]},:").find(c) != npos ||
                       line().compare(at, 2, "- ") == 0) {
                depth_ += static_cast<int>(c == '[' || c == '{');
                depth_ = std::max(0, depth_ - static_cast<int>(c == ']' || c == '}'));
                if (depth_ > deepest_nesting) {
                    report(fmt::format("nested deeper than {} levels", deepest_nesting));
                    return false;
                }
                ++at;
            } else {
                at = skip_plain(at);
            }
        }
        return true;
    }

    // A quote may run on over lines that are indented further and have no key.
    std::size_t skip_quoted(std::size_t start) {
        const char quote = line()[start];
        if (const std::size_t end = closing(line(), quote, start + 1); end != npos) return end + 1;
        for (std::size_t next = row_ + 1; next < lines_.size(); ++next) {
            const std::string& other = lines_[next];
            if (key_end(other) != npos || indentation(other) <= indentation(line())) break;
            if (const std::size_t end = closing(other, quote, 0); end != npos) {
                row_ = next;
                return end + 1;
            }
        }
        report(fmt::format("the quote is not closed; add {} at the end of the value", quote));
        line().insert(std::min(line().find(" #", start), line().size()), 1, quote);
        return npos;
    }

    void skip_block() {
        const std::size_t outer = line().find_first_not_of(" -");
        while (row_ + 1 < lines_.size() && indentation(lines_[row_ + 1]) > outer) ++row_;
    }

    // A plain value ends at ": ", which is why a conditional needs quotes.
    std::size_t skip_plain(std::size_t start) {
        bool asks = false;
        bool conditional = false;
        std::size_t end = start;
        for (; end < line().size() && line().compare(end, 2, " #") != 0; ++end) {
            const char c = line()[end];
            if (depth_ > 0 && std::string_view(",]}").find(c) != npos) break;
            asks = asks || c == '?';
            conditional = conditional || (asks && depth_ > 0);
            if (c != ':' || (end + 1 < line().size() && line()[end + 1] != ' ')) continue;
            if (!asks) break;
            conditional = true;
        }
        if (!conditional) return end;
        const std::string value = trimmed(line().substr(start, end - start));
        report(fmt::format("a formula with ? and : needs quotes: \"{}\"", value.substr(0, 200)));
        line().replace(start, value.size(), '"' + value + '"');
        return npos;
    }

    const std::string& file_;
    Faults& faults_;
    std::vector<std::string> lines_;
    std::size_t row_ = 0;
    int depth_ = 0;  // of brackets
};

}  // namespace

std::string mend_lines(const std::string& text, const std::string& file, Faults& faults) {
    return Mender(text, file, faults).run();
}

}  // namespace parakin::input
