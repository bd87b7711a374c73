#include "advice/cost/same_answer.hpp"

#include <gtest/gtest.h>

namespace parakin::advice {
namespace {

// Four slices of 12 steps, each far shorter than the stable one.
Settings of_48_steps() {
    Settings settings;
    settings.space.axis = {0, 1, 4};
    settings.velocity.axes = {Axis{-6, 6, 16}, Axis{-6, 6, 16}, Axis{-6, 6, 16}};
    settings.time = {.end = 0.1, .slices = 4, .fine_steps = 48};
    return settings;
}

}  // namespace

TEST(EquivalentSlices, CutNoStepAndKeepTheOutputTimes) {
    Settings settings = of_48_steps();
    EXPECT_EQ(equivalent_slice_counts(setup::Case(settings), 100),
              (std::vector{4, 8, 12, 16, 24, 48}));
    EXPECT_EQ(equivalent_slice_counts(setup::Case(settings), 3), (std::vector{4, 8, 12}));
    settings.output.samples = 4;
    EXPECT_EQ(equivalent_slice_counts(setup::Case(settings), 100), (std::vector{4, 12}));
}

TEST(EquivalentSlices, StayWhereTheRunLooksAtThem) {
    Settings steady = of_48_steps(), plasma = steady, driven = steady;
    steady.time.steady = 1e-3;
    plasma.model.poisson.enabled = true;
    driven.space.boundary[0].type = BoundaryType::diffuse;
    driven.space.boundary[0].timed.temperature = 2;
    for (const Settings& settings : {steady, plasma, driven})
        EXPECT_EQ(equivalent_slice_counts(setup::Case(settings), 100), std::vector{4});
}

TEST(BoundToIteration, OnlyIfPararealMayGiveAnotherAnswer) {
    Settings settings = of_48_steps();
    EXPECT_FALSE(is_bound_to_iteration(setup::Case(settings)));
    settings.parareal.max_iterations = 3;
    EXPECT_TRUE(is_bound_to_iteration(setup::Case(settings)));
    settings.parareal.window = 3;  // three iterations make three slices exact
    EXPECT_FALSE(is_bound_to_iteration(setup::Case(settings)));
    settings.parareal.matching = false;
    EXPECT_TRUE(is_bound_to_iteration(setup::Case(settings)));
    settings.mode = Mode::kinetic;
    EXPECT_FALSE(is_bound_to_iteration(setup::Case(settings)));
}

}  // namespace parakin::advice
