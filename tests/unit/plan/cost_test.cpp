#include "plan/cost.hpp"

#include <gtest/gtest.h>

namespace parakin::plan {

TEST(CostModel, FollowsThePapersFormula) {
    const CostModel model(10, 4, 1, {.lift = 2, .kinetic = 100, .project = 3, .fluid = 1});
    EXPECT_EQ(model.iteration(1), 3 * 106 + 10);
    EXPECT_EQ(model.iteration(3), 2 * 106 + 8);
    EXPECT_EQ(model.total(3), 885);
    EXPECT_EQ(model.break_even(1000), 3);  // T(3) = 885 and T(4) = 1104
    EXPECT_EQ(model.break_even(337), 0);   // T(1) = 338
    EXPECT_EQ(CostModel(10, 1, 1, {.kinetic = 100, .fluid = 1}).break_even(1000), 0);
}

TEST(CostModel, AnOverlapHidesTheGuessBeyondTheMastersSlices) {
    const CostModel model(10, 4, 1, {.lift = 2, .kinetic = 100, .project = 3, .fluid = 1}, true);
    EXPECT_EQ(model.total(3), 885 - 7);
}

TEST(FastestSerial, IsReducedWhereverTheOperatorAndTheOutputAllow) {
    Settings settings;
    EXPECT_EQ(fastest_serial(settings).mode, Mode::kinetic);
    EXPECT_FALSE(serial_run_reduces(settings));  // it is reduced already
    settings.velocity.layout = LayoutChoice::full;
    EXPECT_TRUE(serial_run_reduces(settings));
    settings.kinetic.order = 2;
    settings.parareal.matching = false;
    settings.model.collisions = CollisionKind::shakhov;
    EXPECT_TRUE(serial_run_reduces(settings));
    settings.output.distribution = {0};
    EXPECT_FALSE(serial_run_reduces(settings));
    settings.output.distribution.clear();
    for (const CollisionKind kind : {CollisionKind::es_bgk, CollisionKind::boltzmann}) {
        settings.model.collisions = kind;
        EXPECT_FALSE(serial_run_reduces(settings));
    }
}

}  // namespace parakin::plan
