// The bounds of a formula over an interval of time hold every value that it takes there.
#include <gtest/gtest.h>

#include <cmath>
#include <string>

#include "input/expression.hpp"

namespace parakin::input {
namespace {

Formula timed(const std::string& text) { return parse_formula(text, {"x", "t"}); }

// They must also close in on the values, and own up to every jump that the samples show.
void expect_bounds_hold(const Formula& formula, double start, double length) {
    constexpr int samples = 64;
    const Bounds bounds = formula.bounds({.x = 0.3, .t = start}, {.x = 0.3, .t = start + length});
    double before = formula({.x = 0.3, .t = start});
    for (int n = 0; n <= samples; ++n) {
        const double value = formula({.x = 0.3, .t = start + length * n / samples});
        EXPECT_GE(value, bounds.least - 1e-12) << start;
        EXPECT_LE(value, bounds.greatest + 1e-12) << start;
        const bool is_short = length < 0.1;
        EXPECT_TRUE(!is_short || bounds.may_jump || std::abs(value - before) < 0.1) << start;
        EXPECT_TRUE(!is_short || bounds.may_jump || bounds.greatest - bounds.least < 3) << start;
        before = value;
    }
}

TEST(Bounds, HoldForEveryOperatorAndFunction) {
    for (const char* text :
         {"sin(3*t) - cos(2*t + x)",
          "t^2 - t^3/4 + t^4/20",
          "(t - 1)^2 * exp(-t/3)",
          "2^t / (t^2 + 1)",
          "pow(t - x, 3)/10",
          "abs(t) + cosh(t) + sinh(t) + tanh(t) + erf(t) + atan(t)",
          "sqrt(t + 4) + log(t + 4) + log2(t + 4) + log10(t + 4) + asinh(t) + acosh(t + 5)",
          "asin(t/4) - acos(t/4) + atanh(t/4) + tan(t/3)",
          "atan(tan(t))",
          "atan2(t, -1)",
          "atan2(sin(t), cos(t))",
          "min(t, x, 1 - t) + max(t, 0) + sum(t, x) + avg(t, 1)",
          "floor(t) + sign(t - x) + rint(2*t)",
          "mod(t, 0.7) + t % -0.4",
          "-t + +t*x",
          "t < 1 && t >= x || t <= -2",
          "floor(t) == 1",
          "floor(t) != -1",
          "not t > 0",
          "t > 1 ? sqrt(t - 0.9) : (t < -1 ? 2 : t)"}) {
        SCOPED_TRACE(text);
        const Formula formula = timed(text);
        for (const double length : {0.03, 0.9, 3.0}) {
            for (int n = 0; n <= 200; ++n)
                expect_bounds_hold(formula, -3 + n * (6 - length) / 200, length);
        }
    }
}

TEST(Bounds, OnlyAConditionThatChangesMayJump) {
    const Formula pulse = timed("x < 1 && t > 2 && t < 3 ? sin(t) : 0");
    EXPECT_TRUE(pulse.bounds({.x = 0, .t = 1}, {.x = 0, .t = 4}).may_jump);
    EXPECT_FALSE(pulse.bounds({.x = 0, .t = 2.1}, {.x = 0, .t = 2.9}).may_jump);
    EXPECT_FALSE(pulse.bounds({.x = 2, .t = 1}, {.x = 2, .t = 4}).may_jump);
}

}  // namespace
}  // namespace parakin::input
