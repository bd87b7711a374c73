#include "parakin/coupling/cost.hpp"

#include <gtest/gtest.h>

namespace parakin::coupling {

TEST(CostModel, FollowsThePapersFormula) {
    Settings settings;
    settings.time.slices = 10;
    const CostModel model(settings, 4, {.lift = 2, .kinetic = 100, .project = 3, .fluid = 1});
    EXPECT_EQ(model.iteration(1), 3 * 106 + 10);
    EXPECT_EQ(model.iteration(3), 2 * 106 + 8);
    EXPECT_EQ(model.break_even(), 3);  // T(3) = 885 and T(4) = 1104, against 1000
    EXPECT_EQ(CostModel(settings, 1, {.kinetic = 100, .fluid = 1}).break_even(), 0);
}

}  // namespace parakin::coupling
