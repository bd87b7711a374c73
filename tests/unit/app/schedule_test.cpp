#include "app/observers/schedule.hpp"

#include <gtest/gtest.h>

namespace parakin::app {

TEST(Schedule, WritesAtIntervalsAndOnlyWithASection) {
    Schedule without({});
    without.step_took(1);
    EXPECT_FALSE(without.checkpoint_due(1e6));

    Schedule schedule({true, "", 600, {}});
    schedule.step_took(1);
    EXPECT_FALSE(schedule.checkpoint_due(599));
    EXPECT_TRUE(schedule.checkpoint_due(600));
    schedule.saved(600, 610);
    EXPECT_FALSE(schedule.checkpoint_due(1200));
}

TEST(Schedule, StopsWhileAStepAndACheckpointStillFit) {
    Schedule schedule({true, "", 1e6, 1000});
    EXPECT_FALSE(schedule.out_of_time(2000));
    schedule.step_took(100);
    EXPECT_TRUE(schedule.checkpoint_due(100));
    schedule.saved(100, 130);
    EXPECT_FALSE(schedule.checkpoint_due(230));
    EXPECT_FALSE(schedule.out_of_time(770));
    EXPECT_TRUE(schedule.out_of_time(870));
}

}  // namespace parakin::app
