#include "input/expression.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <tuple>

#include "input/faults.hpp"

namespace parakin::input {
namespace {

// The values are those that Python gives, with a comparison as 0 or 1.
TEST(Formulas, TakeTheWordsOfPython) {
    const std::vector<std::tuple<std::string, double, double>> cases{
        {"x > 0 and x < 1", 0.5, 1},
        {"x > 0 AND x < 1", 2, 0},
        {"x < 0 or x > 1", 0.5, 0},
        {"x < 1 or x > 2 and x > 3", 0, 1},
        {"(x < 0)or(x > 1)", 2, 1},
        {"not x < 1", 0.5, 0},
        {"not x < 1", 2, 1},
        {"not x < 1 and x < 3", 4, 0},
        {"not (x < 1 or x > 3)", 2, 1},
        {"not (x - 1)^2 < 4", 4, 1},
        {"not not x", 5, 1},
        {"not x < 1 ? 7 : 8", 2, 7},
        {"1 + 2*(not x < 1) + max(not x, 0.5)", 2, 3.5},
        {"pow(x, 3)", -2, -8},
        {"floor(x)", -0.5, -1},
        {"mod(x, 1)", -0.25, 0.75},
        {"mod (x, -2)", 0.5, -1.5},
        {"mod(x, 1)", -2, 0},
        {"1 + 2*x mod 3", 2, 2},
        {"x mod (1 + 2)", -1, 2},
        {"-x % 3", 1, 2},
        {"x > 0 and mod(x, 2) < 1", 2.5, 1},
        {"sin (x) + cos  (0)", 1, std::sin(1.0) + 1}};
    for (const auto& [text, x, value] : cases) {
        const Formula formula = parse_formula(text, {"x"});
        EXPECT_DOUBLE_EQ(formula({.x = x}), value) << text;
        EXPECT_EQ(parse_formula(formula.text(), {"x"}).text(), formula.text());
    }
    EXPECT_EQ(parse_count("pow(2, 5) + floor (1.5)"), 33);
}

TEST(Formulas, NameWhatTheyCannotRead) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"1 + heaviside (x)", "unknown function 'heaviside'; the functions are abs, "},
        {"x(1 - x)", "to multiply, write x*("},
        {"not(x < 1)*2", "where its not ends"},
        {"not 0 < x < 1", "chains two comparisons"},
        {"pow(x", "a formula with a comma needs quotes"},
        {"x and", "cannot read"},
        {"not", "cannot read"},
        {"notch", "unknown name 'notch'"},
        {"mod(1, 0)", "not finite"}};
    for (const auto& [text, message] : cases) {
        EXPECT_THAT([&text = text] { parse_formula(text, {"x"}); },
                    testing::ThrowsMessage<BadValue>(testing::HasSubstr(message)))
            << text;
    }
}

}  // namespace
}  // namespace parakin::input
