#include <gtest/gtest.h>

#include <cmath>

#include "decay.hpp"
#include "drivers/parareal/parareal.hpp"
#include "drivers/parareal/relayed.hpp"
#include "drivers/parareal/stopping.hpp"
#include "parakin/core/error.hpp"

namespace parakin::drivers {
namespace {

constexpr int slices = 8;
constexpr double step = Decay::step;

Trajectory run_through(Problem& problem, Corrector* corrector, int count,
                       const PararealOptions& options) {
    NoExchange exchange;
    Timers timers;
    Parareal driver(problem, exchange, timers, count, count, options, corrector);
    for (driver.start(); !driver.done();) driver.step({});
    return driver.trajectory();
}

// The parameter says whether the ranks correct in a relay.
class Iterations : public testing::TestWithParam<bool> {
protected:
    static Trajectory iterate(const Decay& decay, const PararealOptions& options) {
        Decay plain = decay;
        RelayedDecay relayed(decay, slices);
        return GetParam() ? run_through(relayed, &relayed, slices, options)
                          : run_through(plain, nullptr, slices, options);
    }
};
INSTANTIATE_TEST_SUITE_P(GatheredAndRelayed, Iterations, testing::Bool());

double error(const Trajectory& trajectory, int n) {
    return std::abs(trajectory.states[n][0] - std::exp(-step * n));
}

// After k iterations, y(n) = Σ over j ≤ k of C(n, j) (F − G)^j G^(n−j).
TEST_P(Iterations, GivesTheClosedFormAndMakesOneSliceExactEachTime) {
    for (int k = 1; k <= slices; ++k) {
        const Trajectory trajectory = iterate({}, {.tolerance = 0, .max_iterations = k});
        double expected = 0;
        double term = std::pow(1 - step, slices);
        for (int j = 0; j <= k; ++j) {
            expected += term;
            term *= (slices - j) / (j + 1.0) * (std::exp(-step) / (1 - step) - 1);
        }
        EXPECT_NEAR(trajectory.states[slices][0], expected, 1e-15);
        for (int n = 0; n <= k; ++n) EXPECT_LT(error(trajectory, n), 1e-15);
    }
}

TEST_P(Iterations, TheExactAnswerIsAFixedPoint) {
    Decay problem;
    problem.coarse_factor = std::exp(-step);
    const Trajectory trajectory = iterate(problem, {});
    ASSERT_EQ(trajectory.errors.size(), 1);
    EXPECT_LT(trajectory.errors[0].successive, 1e-16);
}

TEST_P(Iterations, GetsRoundAFailingCoarseSolver) {
    Decay problem;
    problem.coarse_fails = [](int slice) { return slice % 3 == 0; };
    EXPECT_LT(error(iterate(problem, {.tolerance = 1e-12, .max_iterations = {}}), slices), 1e-11);
}

TEST_P(Iterations, DoesNotStopWhileASliceFails) {
    Decay problem;
    problem.fine_fails = [](int slice, bool exact) { return slice == 7 && !exact; };
    const Trajectory trajectory = iterate(problem, {.tolerance = 1e-2, .max_iterations = {}});
    EXPECT_GE(trajectory.completed, 7);
    EXPECT_LT(error(trajectory, 7), 1e-15);
}

TEST_P(Iterations, AFailureFromAnExactStartIsAnError) {
    Decay problem;
    problem.fine_fails = [](int slice, bool) { return slice == 3; };
    EXPECT_THROW(iterate(problem, {}), RunError);
}

// With G = −1.1 and F = 0.78, the error of slice n is C(n, k) 1.88ᵏ 1.1ⁿ⁻ᵏ or so after k
// iterations.
TEST(Relay, FinishesInOrderOnceTheErrorGrows) {
    constexpr int many = 40;
    Decay decay;
    decay.coarse_factor = -1.1;
    int solves = 0;
    decay.fine_fails = [&](int /*slice*/, bool /*exact*/) { return ++solves < 0; };
    RelayedDecay problem(decay, many);
    const Trajectory trajectory = run_through(problem, &problem, many, {});
    EXPECT_EQ(first_setback(trajectory.errors), 3);
    constexpr int iterations = 3 + relay_lead;
    EXPECT_EQ(solves, iterations * many - iterations * (iterations - 1) / 2 + many - iterations);
    for (int n = 0; n <= many; ++n) EXPECT_LT(error(trajectory, n), 1e-15);
}

// One iteration on n slices multiplies y by Gⁿ + n (F − G) Gⁿ⁻¹.
TEST(Windows, EachGoesOnFromTheEndOfTheOneBefore) {
    Decay problem;
    NoExchange exchange;
    Timers timers;
    Parareal driver(problem, exchange, timers, slices, 3, {.tolerance = 0, .max_iterations = 1});
    const Trajectory& trajectory = driver.trajectory();
    for (driver.start(); !driver.done(); driver.step({})) {
        if (driver.at_end_of_window()) driver.next_window();
    }
    const auto factor = [](int n) {
        return std::pow(1 - step, n - 1) * (1 - step + n * (std::exp(-step) - 1 + step));
    };
    ASSERT_EQ(trajectory.slices, 2);
    EXPECT_NEAR(trajectory.states[2][0], factor(3) * factor(3) * factor(2), 1e-15);
    EXPECT_EQ(trajectory.steps(), 3);
    EXPECT_EQ(driver.outcome(), Outcome::max_iterations);
}

double estimate_after(double previous, int left) {
    return estimate_error(1, std::array{Errors{.change = previous}}, left);
}

TEST(Stopping, SumsAGeometricSeriesOnlyWhileChangesFallFast) {
    EXPECT_DOUBLE_EQ(estimate_error(1, {}, 31), 31);
    EXPECT_DOUBLE_EQ(estimate_after(2, 30), 30);
    EXPECT_DOUBLE_EQ(estimate_after(5, 8), 1.25);
    EXPECT_DOUBLE_EQ(estimate_after(1e6, 800), 100);  // a slow mode may hide below a fast one
    EXPECT_DOUBLE_EQ(estimate_after(5, 1), 1);
}

TEST(Stopping, ForeseesTheIterationsOnceTheChangeFalls) {
    const auto after = [](double first, double second) {
        const std::array errors{Errors{.change = first}, Errors{.change = second, .estimate = 0.5}};
        return extrapolated_iterations(errors, 32, {.tolerance = 1e-6});
    };
    EXPECT_EQ(after(1, 0.5), 2 + 19);  // 19 more halvings take 0.5 below 1e-6
    EXPECT_EQ(after(1, 0.9), 32);
    EXPECT_EQ(after(1, 2), std::nullopt);
}

TEST(Stopping, ASetbackIsAStallButNotASlowFallOrRoundOff) {
    const auto setback = [](double first, double rate, double plateau) {
        std::vector<Errors> errors(30);
        for (int k = 0; k < 30; ++k)
            errors[k].change = std::max(first * std::pow(rate, k), plateau);
        return first_setback(errors);
    };
    EXPECT_EQ(setback(1, 0.1, 1e-3), 4 + 8);
    EXPECT_EQ(setback(1, 0.9, 0), std::nullopt);
    EXPECT_EQ(setback(1, 0.1, 1e-14), std::nullopt);
}

TEST(Stopping, SumsTheChangesToComeAtTheMeasuredRate) {
    const auto after = [](double first, double second, int left) {
        const std::array errors{Errors{.change = first}, Errors{.change = second}};
        return estimate_from_contraction(1, errors, 1e9, left);
    };
    EXPECT_NEAR(after(1 / 0.81, 5, 800), 0.9 / 0.1, 1e-12);
    EXPECT_DOUBLE_EQ(after(1 / 0.81, 5, 4), 4);
    EXPECT_DOUBLE_EQ(after(100, 10, 800), 1);
    EXPECT_DOUBLE_EQ(after(0.5, 10, 800), 800);
    EXPECT_DOUBLE_EQ(estimate_from_contraction(3, {}, 4, 31), 9);
    EXPECT_DOUBLE_EQ(estimate_from_contraction(0, {}, 0, 31), 0);
}

}  // namespace
}  // namespace parakin::drivers
