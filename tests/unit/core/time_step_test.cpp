#include "core/time_step.hpp"

#include <gtest/gtest.h>

namespace parakin {

TEST(TimeStep, ThePapersSlicesTakeFourSteps) {
    const Axis v{-8, 8, 32};
    StepRule rule{0.5 / 800, 0.9, 1, 0.01, {v, v, v}};
    EXPECT_EQ(count_steps(0.5 / 200, rule.kinetic_limit({})), 4);
    rule.longest = 0.5;
    EXPECT_DOUBLE_EQ(rule.kinetic_limit({{2, 0, 0}}), 0.9 / (7.75 / 0.01 + 2 / 0.5));
}

TEST(TimeStep, TheDiffusiveStepIsBoundedBelowAndTendsToTheParabolicOne) {
    const Axis v{-8, 8, 32};
    const StepRule rule{1, 1, 1, 0.01, {v, v, v}};
    for (int i = 0; i <= 1200; ++i)
        EXPECT_GT(rule.diffusive_limit({}, std::pow(10, -0.01 * i), 1), 0.75 * 1.35e-6);
    EXPECT_NEAR(rule.diffusive_limit({}, 1e-12, 1), 0.75 * 0.01 * 0.01 / 2, 1e-14);
    EXPECT_NEAR(rule.diffusive_limit({}, 1, 1), 0.75 * 0.01 / 7.75, 1e-9);
}

TEST(StepClock, CutsWhatIsLeftAnewAndEndsExactly) {
    StepClock clock(0.1, 1.1);
    EXPECT_DOUBLE_EQ(clock.plan(0.3), 0.25);
    clock.tick();
    int steps = 0;
    for (; !clock.done(); clock.tick(), ++steps) EXPECT_DOUBLE_EQ(clock.plan(0.16), 0.15);
    EXPECT_EQ(steps, 5);
    EXPECT_EQ(clock.time(), 1.1);
}

}  // namespace parakin
