// Order 2 finishes whatever order 1 finishes.
#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include "parakin/core/error.hpp"
#include "parakin/input/input.hpp"
#include "solve.hpp"
#include "verification/random_cases.hpp"

namespace parakin::test {
namespace {

std::string failure_of(Settings settings, Mode mode, int order) {
    settings.mode = mode;
    settings.kinetic.order = order;
    try {
        solve(settings);
    } catch (const RunError& error) {
        return error.what();
    }
    return "";
}

void check_violent_cases(unsigned seed, int count) {
    RandomCases cases(seed, RandomCases::violent);
    int finished = 0;
    for (int i = 0; i < count; ++i) {
        const Overrides overrides = cases.next();
        SCOPED_TRACE(fmt::format("\"{}\"", fmt::join(overrides, "\" \"")));
        const Settings settings = parse_settings(base, "case", overrides);
        for (const Mode mode : {Mode::kinetic, Mode::fluid}) {
            if (!failure_of(settings, mode, 1).empty()) continue;
            EXPECT_EQ(failure_of(settings, mode, 2), "");
            ++finished;
        }
    }
    EXPECT_GT(finished, 0.9 * 2 * count);
    fmt::print("order 1 finished {} runs of {}\n", finished, 2 * count);
}

TEST(SecondOrder, ViolentFlows) { check_violent_cases(1, 60); }

TEST(SecondOrder, SlowManyViolentFlows) { check_violent_cases(2, 500); }

}  // namespace
}  // namespace parakin::test
