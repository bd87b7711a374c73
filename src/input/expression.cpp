#include "input/expression.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <muParser.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numbers>
#include <string_view>

#include "input/faults.hpp"
#include "input/text.hpp"

namespace parakin::input {
namespace {

// A compiled expression. muparser reads its variables through pointers, so a copy compiles anew.
class Expression {
public:
    explicit Expression(std::string text) : text_(std::move(text)) {
        parser_.DefineConst("pi", std::numbers::pi);
        parser_.DefineConst("_pi", std::numbers::pi);
        parser_.DefineFun(
            "erf", +[](double x) { return std::erf(x); });
        const std::map<std::string, double*> variables{
            {"x", &at_.x},   {"t", &at_.t},   {"rho", &at_.rho}, {"theta", &at_.theta},
            {"vx", &at_.vx}, {"vy", &at_.vy}, {"vz", &at_.vz},   {"y", &at_.y}};
        for (const auto& [name, address] : variables) parser_.DefineVar(name, address);
        parser_.SetExpr(text_);
    }
    Expression(const Expression& other) : Expression(other.text_) {}
    Expression& operator=(const Expression&) = delete;
    ~Expression() = default;

    double operator()(const Variables& at) {
        at_ = at;
        return parser_.Eval();
    }

    [[nodiscard]] const mu::Parser& parser() const { return parser_; }

private:
    std::string text_;
    Variables at_;
    mu::Parser parser_;
};

bool among(const std::string& text, std::size_t i, std::string_view characters) {
    return i < text.size() && characters.find(text[i]) != std::string_view::npos;
}

// muparser's spelling of what comes from Python, Fortran or a typeset page.
std::string respell(std::string text) {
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

[[noreturn]] void refuse_comma(const std::string& text) {
    throw BadValue(fmt::format(
        "{} has a comma; write decimals with a point and no separator of thousands, as in 1000.5",
        excerpt(text)));
}

Formula compile(const std::string& text, const std::vector<std::string>& variables) {
    Expression expression(text);
    const mu::varmap_type used = expression.parser().GetUsedVar();
    for (const auto& [name, address] : used) {
        if (std::count(variables.begin(), variables.end(), name) > 0) continue;
        if (variables.empty()) throw BadValue(fmt::format("{} is not a number", excerpt(text)));
        throw BadValue(fmt::format(
            "unknown name {} in the formula, which may use {} and pi{}", excerpt(name),
            fmt::join(variables, ", "),
            name == "y" && variables.front() == "x" ? "; y needs two pairs in space.range" : ""));
    }
    const double value = expression({});
    if (expression.parser().GetNumResults() != 1) refuse_comma(text);
    if (!used.empty()) return {text, expression, used.contains("t")};
    if (!std::isfinite(value)) throw BadValue(fmt::format("{} is not finite", excerpt(text)));
    return value;
}

}  // namespace

Formula parse_formula(const std::string& text, const std::vector<std::string>& variables) {
    const std::string spelled = respell(text);
    if (spelled.empty()) throw BadValue("no value is given");
    refuse_traps(spelled);
    try {
        return compile(spelled, variables);
    } catch (const mu::ParserError& error) {
        const auto code = error.GetCode();
        if ((code == mu::ecUNEXPECTED_ARG || code == mu::ecUNEXPECTED_ARG_SEP ||
             code == mu::ecTOO_MANY_PARAMS) &&
            spelled.find(',') != std::string::npos) {
            refuse_comma(spelled);
        }
        throw BadValue(fmt::format("cannot read {} as a {}: {}", excerpt(text),
                                   variables.empty() ? "number" : "formula",
                                   error.GetMsg().substr(0, 200)));
    }
}

double parse_number(const std::string& text) { return parse_formula(text, {})({}); }

int parse_count(const std::string& text) {
    const double value = parse_number(text);
    const double whole = std::round(value);
    if (std::abs(value - whole) > 1e-12 * std::abs(whole)) {
        throw BadValue(fmt::format("{} is not a whole number", excerpt(text)));
    }
    if (std::abs(whole) > std::numeric_limits<int>::max()) {
        throw BadValue(fmt::format("{} is too large", excerpt(text)));
    }
    return static_cast<int>(whole);
}

}  // namespace parakin::input
