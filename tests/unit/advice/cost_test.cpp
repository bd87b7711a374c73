#include "advice/cost/cost.hpp"

#include <gtest/gtest.h>

#include "advice/cost/setup_cost.hpp"

namespace parakin::advice {

TEST(CostModel, FollowsThePapersFormula) {
    const CostModel model(10, 4, 1, {.lift = 2, .kinetic = 100, .project = 3, .fluid = 1});
    EXPECT_EQ(model.iteration(1), 3 * 106 + 10);
    EXPECT_EQ(model.iteration(3), 2 * 106 + 8);
    EXPECT_EQ(model.total(3), 885);
    EXPECT_EQ(model.break_even(0, 1, 1000), 3);  // T(3) = 885 and T(4) = 1104
    EXPECT_EQ(model.break_even(0, 1, 337), 0);   // T(1) = 338
    EXPECT_EQ(CostModel(10, 1, 1, {.kinetic = 100, .fluid = 1}).break_even(0, 1, 1000), 0);
}

TEST(CostModel, ARelayRunsThroughAllSlicesOnlyOnce) {
    const CostModel model(10, 4, 1, {.lift = 2, .kinetic = 100, .project = 3, .fluid = 1}, true);
    EXPECT_EQ(model.total(3), 10 + 3 * 3 * 106);
    EXPECT_EQ(model.first_step(), 10 + 3 * 106);
}

TEST(CostModel, ChargesTheSetUpOnceForAllWindows) {
    const CostModel model(10, 4, 1, {.lift = 2, .kinetic = 100, .project = 3, .fluid = 1});
    EXPECT_EQ(model.whole_run(50, 2, 3), 50 + 2 * 885);
    EXPECT_EQ(model.break_even(115, 1, 1000), 3);
    EXPECT_EQ(model.break_even(116, 1, 1000), 2);
    EXPECT_EQ(model.break_even(230, 2, 2000), 3);
    EXPECT_EQ(model.break_even(231, 2, 2000), 2);
    EXPECT_EQ(model.break_even(2000, 1, 1000), 0);
}

TEST(CostModel, KnowsWithoutTimesWhenPararealCannotWin) {
    Settings settings;
    settings.time.slices = 32;
    EXPECT_TRUE(parareal_cannot_win(setup::Case(settings), 1));
    EXPECT_TRUE(parareal_cannot_win(setup::Case(settings), 2));  // two iterations of 16 slices
    EXPECT_FALSE(parareal_cannot_win(setup::Case(settings), 3));
    settings.parareal.tolerance = 0;
    settings.parareal.max_iterations = 7;  // of 4 slices each
    EXPECT_FALSE(parareal_cannot_win(setup::Case(settings), 8));
    settings.parareal.max_iterations = 8;
    EXPECT_TRUE(parareal_cannot_win(setup::Case(settings), 8));
    settings.parareal.max_iterations = 1;
    settings.parareal.min_slices_per_rank = 32;
    EXPECT_TRUE(parareal_cannot_win(setup::Case(settings), 8));
}

TEST(SetupCost, RanksShareTheCellsAndTheTables) {
    Settings settings;
    settings.space.axis = {0, 1, 8};
    settings.velocity.axes = {Axis{-6, 6, 16}, Axis{-6, 6, 16}, Axis{-6, 6, 16}};
    settings.time.end = 1;
    const SetupCost cost{.parts = 100, .symmetry = 10, .initial = 8};
    EXPECT_EQ(setup_seconds(setup::Case(settings), {.tables = 40}, {2, 2}, 1), 10);
    EXPECT_EQ(setup_seconds(setup::Case(settings), cost, {1, 1}, 1), 118);
    EXPECT_EQ(setup_seconds(setup::Case(settings), cost, {1, 32}, 1), 118);
    EXPECT_EQ(setup_seconds(setup::Case(settings), cost, {3, 32}, 1),
              113);  // the largest block has 3 cells

    // Parareal on one rank holds a distribution for each of its 32 slices, and a serial run one.
    settings.velocity.layout = LayoutChoice::full;
    const double distribution = 8.0 * 16 * 16 * 16 * sizeof(double);
    EXPECT_GT(setup_seconds(setup::Case(settings), {.per_byte = 1}, {}, 1), 32 * distribution);
    settings.mode = Mode::kinetic;
    EXPECT_LT(setup_seconds(setup::Case(settings), {.per_byte = 1}, {}, 1), 3 * distribution);
}

TEST(Methods, TakeTheDirectionsOfAProgramAtTheirWord) {
    Settings settings;
    settings.model.collisions = CollisionKind::boltzmann;
    EXPECT_EQ(setup::choose_methods(settings).directions, 32);
    settings.kinetic.directions = 16;
    EXPECT_EQ(setup::choose_methods(settings).directions, 16);
}

TEST(FastestSerial, IsReducedWhereverTheOperatorAndTheOutputAllow) {
    Settings settings;
    EXPECT_EQ(fastest_serial(setup::Case(settings)).settings.mode, Mode::kinetic);
    EXPECT_FALSE(serial_run_reduces(setup::Case(settings)));  // it is reduced already
    settings.velocity.layout = LayoutChoice::full;
    EXPECT_TRUE(serial_run_reduces(setup::Case(settings)));
    settings.kinetic.order = 2;
    settings.parareal.matching = false;
    settings.model.collisions = CollisionKind::shakhov;
    EXPECT_TRUE(serial_run_reduces(setup::Case(settings)));
    settings.output.distribution = {0};
    EXPECT_FALSE(serial_run_reduces(setup::Case(settings)));
    settings.output.distribution.clear();
    for (const CollisionKind kind : {CollisionKind::es_bgk, CollisionKind::boltzmann}) {
        settings.model.collisions = kind;
        EXPECT_FALSE(serial_run_reduces(setup::Case(settings)));
    }
}

}  // namespace parakin::advice
