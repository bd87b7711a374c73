#include "input/interval_evaluator.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <map>
#include <numbers>
#include <string>

namespace parakin::input {
namespace {

using Arguments = std::span<const Bounds>;
using std::numbers::pi;

constexpr Bounds unbounded{-HUGE_VAL, HUGE_VAL};

bool varies(const Bounds& a) { return a.least < a.greatest; }
bool holds(const Bounds& a, double value) { return a.least <= value && value <= a.greatest; }

// Where a function that is monotonic on each side of 0 has its extremes.
std::array<double, 3> turning_points(const Bounds& a) {
    return {a.least, a.greatest, holds(a, 0) ? 0 : a.least};
}

// How many of them may differ from the first, with that one.
int count_turning_points(const Bounds& a) {
    return a.least == a.greatest ? 1 : (holds(a, 0) ? 3 : 2);
}

// A function that is NaN at all the points is NaN, and one that is NaN at some may be anything.
template <std::size_t Count>
Bounds hull(const std::array<double, Count>& values) {
    const auto undefined = std::ranges::count_if(values, [](double v) { return std::isnan(v); });
    if (undefined == Count) return {values[0], values[0]};
    if (undefined > 0) return unbounded;
    const auto [least, greatest] = std::ranges::minmax(values);
    return {least, greatest};
}

template <class Function>
Bounds over_corners(Function function, const Bounds& a, const Bounds& b) {
    const std::array firsts = turning_points(a), seconds = turning_points(b);
    std::array<double, 9> values{};
    values.fill(function(a.least, b.least));
    for (int i = 0; i < count_turning_points(a); ++i) {
        for (int j = i == 0 ? 1 : 0; j < count_turning_points(b); ++j)
            values[3 * i + j] = function(firsts[i], seconds[j]);
    }
    return hull(values);
}

// The bounds of a function that is constant between its jumps.
Bounds stepwise(Bounds values) {
    values.may_jump = true;
    return values;
}

Bounds quotient(const Bounds& a, const Bounds& b) {
    return varies(b) && holds(b, 0) ? unbounded : over_corners(std::divides(), a, b);
}

Bounds equality(const Bounds& a, const Bounds& b) {
    const bool overlap = a.least <= b.greatest && b.least <= a.greatest;
    return stepwise({overlap && !varies(a) && !varies(b) ? 1.0 : 0.0, overlap ? 1.0 : 0.0});
}

Bounds negation(const Bounds& truth) { return stepwise({1 - truth.greatest, 1 - truth.least}); }
Bounds truth_of(const Bounds& a) { return negation(equality(a, {0, 0})); }

Bounds raised(const Bounds& base, const Bounds& exponent) {
    return over_corners([](double a, double b) { return std::pow(a, b); }, base, exponent);
}

Bounds built_in_operator(const mu::SToken& token, Arguments arguments) {
    const Bounds &a = arguments[0], &b = arguments[1];
    switch (token.Cmd) {
        case mu::cmLE:
            return stepwise(over_corners(std::less_equal(), a, b));
        case mu::cmGE:
            return stepwise(over_corners(std::greater_equal(), a, b));
        case mu::cmLT:
            return stepwise(over_corners(std::less(), a, b));
        case mu::cmGT:
            return stepwise(over_corners(std::greater(), a, b));
        case mu::cmEQ:
            return equality(a, b);
        case mu::cmNEQ:
            return negation(equality(a, b));
        case mu::cmLAND:
            return stepwise(over_corners(std::logical_and(), truth_of(a), truth_of(b)));
        case mu::cmLOR:
            return stepwise(over_corners(std::logical_or(), truth_of(a), truth_of(b)));
        case mu::cmADD:
            return over_corners(std::plus(), a, b);
        case mu::cmSUB:
            return over_corners(std::minus(), a, b);
        case mu::cmMUL:
            return over_corners(std::multiplies(), a, b);
        case mu::cmDIV:
            return quotient(a, b);
        default:
            return raised(a, b);
    }
}

// The arguments are the condition and both branches.
Bounds conditional(Arguments arguments) {
    const Bounds truth = truth_of(arguments[0]), &first = arguments[1], &second = arguments[2];
    if (!varies(truth)) return truth.least != 0 ? first : second;
    return stepwise(hull(std::array{first.least, first.greatest, second.least, second.greatest}));
}

// muparser folds a variable's small powers, and its multiple plus a number, into one token.
Bounds variable(const mu::SToken& token, const Bounds& value) {
    if (token.Cmd == mu::cmVAR) return value;
    std::array values = turning_points(value);
    for (double& v : values) {
        v = token.Cmd == mu::cmVARMUL ? v * token.Val.data + token.Val.data2
                                      : std::pow(v, 2 + token.Cmd - mu::cmVARPOW2);
    }
    return hull(values);
}

// The value in `to` of a variable that has its place in `from`.
double counterpart(const double* variable, const Variables& from, const Variables& to) {
    for (const auto member : {&Variables::x, &Variables::y, &Variables::t}) {
        if (variable == &(from.*member)) return to.*member;
    }
    return *variable;
}

// The bounds of any function of one argument that has no rule of its own.
Bounds monotonic(const mu::SToken& token, Arguments arguments) {
    std::array values = turning_points(arguments[0]);
    for (double& value : values) value = token.Fun.cb.call_fun<1>(value);
    return hull(values);
}

Bounds rounding(const mu::SToken& token, Arguments arguments) {
    return stepwise(monotonic(token, arguments));
}

// Whether the angles include `phase` plus a whole number of periods.
bool passes(const Bounds& angle, double phase, double period) {
    return std::ceil((angle.least - phase) / period) <= (angle.greatest - phase) / period;
}

Bounds wave(const mu::SToken& token, Arguments angle, double crest) {
    Bounds values = monotonic(token, angle);
    if (!varies(angle[0])) return values;
    values.greatest = passes(angle[0], crest, 2 * pi) ? 1 : values.greatest;
    values.least = passes(angle[0], crest + pi, 2 * pi) ? -1 : values.least;
    return values;
}

Bounds sine(const mu::SToken& token, Arguments angle) { return wave(token, angle, pi / 2); }
Bounds cosine(const mu::SToken& token, Arguments angle) { return wave(token, angle, 0); }

Bounds tangent(const mu::SToken& token, Arguments angle) {
    const bool has_pole = varies(angle[0]) && passes(angle[0], pi / 2, pi);
    return has_pole ? stepwise(unbounded) : monotonic(token, angle);
}

Bounds polar_angle(const mu::SToken& /*token*/, Arguments arguments) {
    const Bounds &y = arguments[0], &x = arguments[1];
    const Bounds values = over_corners([](double a, double b) { return std::atan2(a, b); }, y, x);
    const bool crosses_cut = holds(y, 0) && (varies(y) ? x.least <= 0 : varies(x) && holds(x, 0));
    return crosses_cut ? stepwise({-pi, pi}) : values;
}

Bounds power(const mu::SToken& /*token*/, Arguments arguments) {
    return raised(arguments[0], arguments[1]);
}

Bounds modulo(const mu::SToken& /*token*/, Arguments arguments) {
    const Bounds &value = arguments[0], &period = arguments[1];
    const Bounds periods = quotient(value, period);
    const double whole = std::floor(periods.least);
    if (whole < std::floor(periods.greatest))
        return stepwise(hull(std::array{0.0, period.least, period.greatest}));
    return over_corners([=](double a, double b) { return a - whole * b; }, value, period);
}

// min, max, sum and avg, which rise with each of their arguments.
Bounds of_many(const mu::SToken& token, Arguments arguments) {
    const auto at = [&](double Bounds::*limit) {
        std::vector<double> values;
        for (const Bounds& argument : arguments) values.push_back(argument.*limit);
        return token.Fun.cb.call_multfun(values.data(), static_cast<int>(values.size()));
    };
    return hull(std::array{at(&Bounds::least), at(&Bounds::greatest)});
}

}  // namespace

IntervalEvaluator::IntervalEvaluator(const mu::Parser& parser, const Variables& at) : at_(at) {
    const std::map<std::string, Rule> rules{
        {"sin", sine},          {"cos", cosine},    {"tan", tangent},
        {"atan2", polar_angle}, {"sign", rounding}, {"floor", rounding},
        {"rint", rounding},     {"pow", power},     {"mod", modulo}};
    const auto rule_of = [&](const mu::SToken& call) -> Rule {
        for (const auto& [name, rule] : rules) {
            if (parser.GetFunDef().at(name).GetAddr() ==
                reinterpret_cast<void*>(call.Fun.cb._pRawFun))
                return rule;
        }
        return call.Fun.argc < 0 ? of_many : monotonic;
    };

    parser.Eval();  // compiles the bytecode
    for (const mu::SToken* token = parser.GetByteCode().GetBase(); token->Cmd != mu::cmEND;
         ++token) {
        if (token->Cmd == mu::cmFUNC) {
            operations_.push_back({*token, std::abs(token->Fun.argc), rule_of(*token)});
        } else if (token->Cmd <= mu::cmLOR) {
            operations_.push_back({*token, 2, built_in_operator});
        } else if (token->Cmd != mu::cmIF && token->Cmd != mu::cmELSE) {
            operations_.push_back({*token, token->Cmd == mu::cmENDIF ? 3 : 0, nullptr});
        }
    }
}

Bounds IntervalEvaluator::bounds(const Variables& to) {
    stack_.clear();
    for (const auto& [token, count, rule] : operations_) {
        const Arguments arguments = std::span(stack_).last(count);
        Bounds result;
        if (rule != nullptr) {
            result = rule(token, arguments);
            result.may_jump = result.may_jump || std::ranges::any_of(arguments, &Bounds::may_jump);
        } else if (token.Cmd == mu::cmENDIF) {
            result = conditional(arguments);
        } else if (token.Cmd == mu::cmVAL) {
            result = {token.Val.data2, token.Val.data2};
        } else {
            result = variable(token, {*token.Val.ptr, counterpart(token.Val.ptr, at_, to)});
        }
        result.may_jump = result.may_jump && varies(result);
        stack_.resize(stack_.size() - count);
        stack_.push_back(result);
    }
    return stack_.back();
}

}  // namespace parakin::input
