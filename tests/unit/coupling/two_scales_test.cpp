// The ladder of tests for a parallel-in-time method, on the kinetic problem.
#include <gtest/gtest.h>

#include "cases.hpp"
#include "drivers/slices.hpp"
#include "solve.hpp"

namespace parakin::test {
namespace {

// (P F L)ⁿ
drivers::States relifted_chain(const Settings& settings) {
    Timers timers;
    setup::Model model(setup::Case(settings), grid::alone(), timers);
    coupling::TwoScales& problem = model.problem();
    problem.reserve(1);
    drivers::States states(problem.state_size(), settings.time.slices + 1);
    run_start(problem, states[0]);
    for (int n = 1; n <= settings.time.slices; ++n)
        EXPECT_FALSE(run_slice(problem, n, true, states[n - 1], states[n]).failure);
    return states;
}

TEST(Multiscale, OneSliceIsTheKineticRun) {
    Settings settings = small_flow();
    settings.time.slices = 1;
    settings.initial.push_back({0.5, {2, 0, 0}, 0.7});
    EXPECT_LT(gap(solve(settings).states.all(), solve_kinetic(settings).states.all()), 1e-14);
}

TEST(Multiscale, EachIterationMakesOneMoreSliceExact) {
    for (const bool matching : {true, false}) {
        Settings settings = small_flow();
        settings.velocity.layout = LayoutChoice::full;
        settings.parareal.matching = matching;
        const auto limit = matching ? solve_kinetic(settings).states : relifted_chain(settings);
        for (int k = 1; k <= 3; ++k) {
            settings.parareal.max_iterations = k;
            const auto iterate = solve(settings).states;
            for (int n = 0; n <= k; ++n) EXPECT_LT(gap(iterate[n], limit[n]), 1e-14);
            EXPECT_GT(gap(iterate[k + 1], limit[k + 1]), 1e-8);
        }
    }
}

TEST(Multiscale, AnEquilibriumIsAFixedPoint) {
    Settings settings = small_flow();
    settings.velocity.axes.fill({-8, 8, 32});
    settings.initial = {{2, {0.5, 0, 0}, 1}};
    const auto trajectory = solve(settings);
    EXPECT_EQ(trajectory.completed, 1);
    EXPECT_LT(gap(trajectory.states[0], trajectory.states[6]), 1e-14);
}

struct Wild final : CoarseModel {
    [[nodiscard]] std::optional<Failure> advance(std::span<Moments> cells, double start,
                                                 double /*end*/) const override {
        for (Moments& cell : cells) cell.energy *= start < 0.25 ? 30 * cell.mass : std::nan("");
        return std::nullopt;
    }
};

TEST(Multiscale, AWildCoarseModelDoesNotChangeTheLimit) {
    const Wild wild;
    EXPECT_LT(
        gap(solve(small_flow(), &wild).states.all(), solve_kinetic(small_flow()).states.all()),
        1e-12);
}

TEST(Multiscale, TheSafeguardHalvesTheCorrectionCellByCell) {
    Settings settings = small_flow();
    settings.space.axis.cells = 3;
    Timers timers;
    setup::Model model(setup::Case(settings), grid::alone(), timers);
    std::vector<double> state{1, 0, 0, 0, 1.5, 1, 0, 0, 0, 1.5, 1, 0, 0, 0, 1.5};
    const std::vector<double> correction{-0.5,         0, 0, 0, 0, -2, 0, 0, 0, 0,
                                         std::nan(""), 0, 0, 0, 1};
    model.problem().correct(state, correction);
    EXPECT_EQ(state, (std::vector<double>{0.5, 0, 0, 0, 1.5, 0.5, 0, 0, 0, 1.5, 1, 0, 0, 0, 1.5}));
}

}  // namespace
}  // namespace parakin::test
