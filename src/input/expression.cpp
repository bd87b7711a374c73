#include "input/expression.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <muParser.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numbers>
#include <optional>

#include "input/faults.hpp"
#include "input/interval_evaluator.hpp"
#include "input/spelling.hpp"
#include "input/text.hpp"

namespace parakin::input {
namespace {

double error_function(double x) { return std::erf(x); }
double power(double base, double exponent) { return std::pow(base, exponent); }
double round_down(double x) { return std::floor(x); }

// With the sign of the period, as in Python, so that mod(x, 1) repeats across x = 0 too.
double modulo(double x, double period) {
    const double rest = std::fmod(x, period);
    return rest != 0 && (rest < 0) != (period < 0) ? rest + period : rest;
}

// A compiled expression. muparser reads its variables through pointers, so a copy compiles anew.
class Expression {
public:
    explicit Expression(std::string text) : text_(std::move(text)) {
        parser_.DefineConst("pi", std::numbers::pi);
        parser_.DefineConst("_pi", std::numbers::pi);
        parser_.DefineFun("erf", error_function);
        parser_.DefineFun("pow", power);
        parser_.DefineFun("floor", round_down);
        parser_.DefineFun("mod", modulo);
        parser_.DefineOprt("%", modulo, mu::prMUL_DIV, mu::oaLEFT, true);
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

    Bounds operator()(const Variables& from, const Variables& to) {
        if (!intervals_) intervals_.emplace(parser_, at_);
        at_ = from;
        return intervals_->bounds(to);
    }

    [[nodiscard]] const mu::Parser& parser() const { return parser_; }

private:
    std::string text_;
    Variables at_;
    mu::Parser parser_;
    std::optional<IntervalEvaluator> intervals_;
};

[[noreturn]] void refuse_comma(const std::string& text) {
    throw BadValue(fmt::format(
        "{} has a comma; write decimals with a point and no separator of thousands, as in 1000.5",
        excerpt(text)));
}

void refuse_unknown_functions(const std::string& text, const mu::Parser& parser) {
    std::vector<std::string> known;
    for (const auto& [name, function] : parser.GetFunDef()) {
        if (name != "rnd") known.push_back(name);
    }
    for (const std::string& name : called_names(text)) {
        if (parser.GetFunDef().contains(name)) continue;
        if (parser.GetVar().contains(name) || parser.GetConst().contains(name))
            throw BadValue(fmt::format("{0} is no function; to multiply, write {0}*(", name));
        throw BadValue(fmt::format("unknown function {}; the functions are {}", excerpt(name),
                                   fmt::join(known, ", ")));
    }
}

Formula compile(const std::string& text, const std::vector<std::string>& variables) {
    Expression expression(text);
    refuse_unknown_functions(text, expression.parser());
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
    if (const bool timed = used.contains("t"); !used.empty())
        return {text, expression, expression, timed, used.size() > (timed ? 1 : 0)};
    if (!std::isfinite(value)) throw BadValue(fmt::format("{} is not finite", excerpt(text)));
    return value;
}

}  // namespace

Formula parse_formula(const std::string& text, const std::vector<std::string>& variables) {
    const std::string spelled = respell(text);
    if (spelled.empty()) throw BadValue("no value is given");
    try {
        return compile(spelled, variables);
    } catch (const mu::ParserError& error) {
        const auto code = error.GetCode();
        if ((code == mu::ecUNEXPECTED_ARG || code == mu::ecUNEXPECTED_ARG_SEP ||
             code == mu::ecTOO_MANY_PARAMS) &&
            spelled.find(',') != std::string::npos) {
            refuse_comma(spelled);
        }
        // YAML ends a value at a comma there, so that pow(x, 2) arrives as "pow(x".
        const char* hint = code == mu::ecMISSING_PARENS && !called_names(spelled).empty()
                               ? "; within [ ] or { }, a formula with a comma needs quotes"
                               : "";
        throw BadValue(fmt::format("cannot read {} as a {}: {}{}", excerpt(text),
                                   variables.empty() ? "number" : "formula",
                                   error.GetMsg().substr(0, 200), hint));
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
