#include "parakin/core/time_step.hpp"

#include <gtest/gtest.h>

namespace parakin {

TEST(TimeStep, ThePapersSlicesTakeFourSteps) {
    Settings settings;
    settings.space.axis = {0, 2, 200};
    settings.velocity.axes.fill({-8, 8, 32});
    settings.time = {0.5, 200, 800};
    EXPECT_EQ(count_steps(0.5 / 200, kinetic_step_limit(settings, {})), 4);
    settings.time.fine_steps.reset();
    EXPECT_DOUBLE_EQ(kinetic_step_limit(settings, {{2, 0, 0}}), 0.9 / (7.75 / 0.01 + 2 / 0.5));
}

TEST(TimeStep, TheDiffusiveStepIsBoundedBelowAndTendsToTheParabolicOne) {
    Settings settings;
    settings.space.axis = {0, 2, 200};
    settings.velocity.axes.fill({-8, 8, 32});
    settings.time.end = settings.kinetic.cfl = 1;
    for (int i = 0; i <= 1200; ++i)
        EXPECT_GT(diffusive_step_limit(settings, {}, std::pow(10, -0.01 * i), 1), 0.75 * 1.35e-6);
    EXPECT_NEAR(diffusive_step_limit(settings, {}, 1e-12, 1), 0.75 * 0.01 * 0.01 / 2, 1e-14);
    EXPECT_NEAR(diffusive_step_limit(settings, {}, 1, 1), 0.75 * 0.01 / 7.75, 1e-9);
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
