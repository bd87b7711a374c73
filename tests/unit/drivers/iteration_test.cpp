#include "drivers/parareal/iteration.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "decay.hpp"
#include "drivers/parareal/parareal.hpp"
#include "drivers/parareal/stopping.hpp"
#include "parakin/core/error.hpp"

namespace parakin::drivers {
namespace {

constexpr int slices = 8;
constexpr double step = Decay::step;

Trajectory iterate(Decay problem, const PararealOptions& options) {
    NoExchange exchange;
    Timers timers;
    Trajectory trajectory(1, slices);
    Iteration iteration(problem, exchange, timers, trajectory, options);
    for (iteration.start(); !iteration.done();) iteration.step({});
    return trajectory;
}

double error(const Trajectory& trajectory, int n) {
    return std::abs(trajectory.states[n][0] - std::exp(-step * n));
}

// After k iterations, y(n) = Σ over j ≤ k of C(n, j) (F − G)^j G^(n−j).
TEST(Iteration, GivesTheClosedFormAndMakesOneSliceExactEachTime) {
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

TEST(Iteration, TheExactAnswerIsAFixedPoint) {
    Decay problem;
    problem.coarse_factor = std::exp(-step);
    const Trajectory trajectory = iterate(problem, {});
    ASSERT_EQ(trajectory.errors.size(), 1);
    EXPECT_LT(trajectory.errors[0].successive, 1e-16);
}

TEST(Iteration, GetsRoundAFailingCoarseSolver) {
    Decay problem;
    problem.coarse_fails = [](int slice) { return slice % 3 == 0; };
    EXPECT_LT(error(iterate(problem, {.tolerance = 1e-12, .max_iterations = {}}), slices), 1e-11);
}

TEST(Iteration, DoesNotStopWhileASliceFails) {
    Decay problem;
    problem.fine_fails = [](int slice, bool exact) { return slice == 7 && !exact; };
    const Trajectory trajectory = iterate(problem, {.tolerance = 1e-2, .max_iterations = {}});
    EXPECT_GE(trajectory.completed, 7);
    EXPECT_LT(error(trajectory, 7), 1e-15);
}

TEST(Iteration, AFailureFromAnExactStartIsAnError) {
    Decay problem;
    problem.fine_fails = [](int slice, bool) { return slice == 3; };
    EXPECT_THROW(iterate(problem, {}), RunError);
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

double estimate_after(double previous, int left, std::optional<double> unseen_part = {}) {
    return estimate_error(1, std::array{Errors{.change = previous}}, left, unseen_part);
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

TEST(Stopping, TrustsTheChangeDownToWhatAKineticModelMisses) {
    EXPECT_DOUBLE_EQ(estimate_error(1, {}, 31, 0.1), 1);
    EXPECT_DOUBLE_EQ(estimate_after(5, 800, 0.1), 1);
    EXPECT_DOUBLE_EQ(estimate_after(50, 800, 0.1), 5);
    EXPECT_DOUBLE_EQ(estimate_after(1e6, 800, 0.1), 100);
}

}  // namespace
}  // namespace parakin::drivers
