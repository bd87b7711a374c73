#include "app/race.hpp"

#include <gmock/gmock.h>

namespace parakin::app {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using testing::Optional;

// 32 slices of 10 steps, on 100 cells.
struct Racing : testing::Test {
    Racing() {
        settings.space.axis = {0, 1, 100};
        settings.time.slices = 32;
    }

    [[nodiscard]] Race start(Cores cores) const { return {settings, trajectory, cores, 10}; }

    void leave_nothing_to_split() { settings.space.axis.cells = 1; }

    void iterate(Race& race, double change, double seconds) {
        ++trajectory.completed;
        trajectory.errors.push_back({.successive = change, .change = change, .estimate = change});
        race.iteration_took(seconds);
    }

    Settings settings;
    parareal::Trajectory trajectory{1, 32};
};

TEST_F(Racing, OneWorkingRankLosesAtOnce) {
    EXPECT_THAT(start({1, 4, 4}).verdict(),
                Optional(HasSubstr("use mode=kinetic on one rank with 4 threads")));
    EXPECT_FALSE(start({8, 1, 1}).verdict());
    settings.parareal.min_slices_per_rank = 32;
    EXPECT_TRUE(start({8, 1, 1}).verdict());
}

TEST_F(Racing, AFixedNumberOfIterationsIsKnownAtOnce) {
    settings.parareal.tolerance = 0;
    settings.parareal.max_iterations = 7;  // of 4 slices each
    EXPECT_FALSE(start({8, 1, 1}).verdict());
    settings.parareal.max_iterations = 8;
    EXPECT_TRUE(start({8, 1, 1}).verdict());
}

TEST_F(Racing, TheSerialRunGetsTheCoresOfAllNodes) {
    Race one_node = start({32, 1, 32});
    one_node.slice_took(1);
    EXPECT_THAT(one_node.verdict(), Optional(AllOf(HasSubstr("2 s or more against about 1 s"),
                                                   HasSubstr("with 32 threads"))));
    Race four_nodes = start({32, 1, 8});
    four_nodes.slice_took(1);
    EXPECT_THAT(four_nodes.verdict(), Optional(HasSubstr("on 32 ranks with 1 thread")));
}

TEST_F(Racing, ThreadsNeedCellsAndWork) {
    Race short_steps = start({32, 1, 32});
    short_steps.slice_took(1e-4);
    EXPECT_FALSE(short_steps.verdict());
    settings.space.axis.cells = 4;
    Race few_cells = start({32, 1, 32});
    few_cells.slice_took(1);
    EXPECT_FALSE(few_cells.verdict());
}

TEST_F(Racing, TheReducedLayoutBeatsManyRanksInTheFull) {
    leave_nothing_to_split();
    settings.velocity.layout = LayoutChoice::full;
    Race race = start({32, 1, 1});
    race.slice_took(1);
    race.serial_slice_takes(0.1);  // 3.2 s against 2 s
    EXPECT_FALSE(race.verdict());
    race.serial_slice_takes(0.025);
    EXPECT_THAT(race.verdict(),
                Optional(HasSubstr("0.8 s: use mode=kinetic velocity.layout=auto")));
}

TEST_F(Racing, TheSweepAndTheMessagesCount) {
    leave_nothing_to_split();
    Race race = start({32, 1, 1});
    race.slice_took(1);
    iterate(race, 1, 20);  // and 1 s for the next
    EXPECT_FALSE(race.verdict());
    iterate(race, 1e-9, 20);
    EXPECT_THAT(race.verdict(), Optional(HasSubstr("40 s or more against about 32 s")));
}

TEST_F(Racing, SlowConvergenceIsForeseen) {
    leave_nothing_to_split();
    Race race = start({8, 1, 1});  // the break-even is 8 iterations
    race.slice_took(1);
    iterate(race, 1, 4);
    EXPECT_FALSE(race.verdict());
    iterate(race, 0.5, 4);  // 19 more halvings reach 1e-6
    EXPECT_TRUE(race.verdict());
}

TEST_F(Racing, ARunThatWinsIsNeverTold) {
    leave_nothing_to_split();
    Race race = start({8, 1, 1});
    race.slice_took(1);
    for (const double change : {1.0, 2.0, 1e-1, 1e-3, 1e-5, 1e-7}) {
        iterate(race, change, 4.5);
        EXPECT_FALSE(race.verdict()) << change;
    }
    EXPECT_EQ(least_iterations(settings, trajectory), 6);
}

TEST_F(Racing, TheAdviceSaysHowTheAnswerDiffers) {
    settings.kinetic.order = 2;
    EXPECT_EQ(serial_advice(settings, 1), "mode=kinetic on one rank with 1 thread");
    settings.velocity.layout = LayoutChoice::full;
    EXPECT_THAT(serial_advice(settings, 1), HasSubstr("truncation error"));
    settings.output.distribution = {0};
    settings.parareal.matching = false;
    EXPECT_THAT(serial_advice(settings, 1),
                AllOf(Not(HasSubstr("layout")), HasSubstr("without matching")));
}

}  // namespace parakin::app
