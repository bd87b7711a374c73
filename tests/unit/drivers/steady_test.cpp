#include "drivers/steady/steady.hpp"

#include <gtest/gtest.h>

#include <algorithm>

namespace parakin::drivers {
namespace {

// The solution is its own estimate, and takes the given values in turn.
struct Scripted final : SteadyProblem {
    explicit Scripted(std::vector<double> values) : estimates(std::move(values)) {}

    [[nodiscard]] std::size_t state_size() const override { return 1; }
    void initialise() override { best = solution = 1; }
    void resume() override { best = solution; }
    double iterate() override {
        solution = estimates.at(next++);
        best = std::min(best, solution);
        return solution;
    }
    double take_best() override { return solution = best; }
    void measure(State state) override {
        state[0] = solution;
        ++measurements;
    }

    std::vector<double> estimates;
    std::size_t next = 0;
    double solution = 0;
    double best = 0;
    int measurements = 0;
};

TEST(SteadyDriver, MeasuresOnlyOnRequestAndAtTheTolerance) {
    Scripted problem({0.5, 0.2, 0.3, 0.1, 0.01});
    Steady driver(problem, 0.1, 10);
    driver.start();
    driver.step({});
    driver.catch_up();
    driver.catch_up();
    EXPECT_EQ(driver.trajectory().states[0][0], 0.5);
    while (!driver.done()) driver.step({});
    EXPECT_EQ(driver.outcome(), Outcome::steady);
    EXPECT_EQ(driver.trajectory().completed, 4);
    EXPECT_EQ(driver.trajectory().states[0][0], 0.1);
    EXPECT_EQ(problem.measurements, 2);
}

TEST(SteadyDriver, EndsAtItsLimitWithTheBestSolutionAndItsEstimate) {
    Scripted problem({0.5, 0.2, 0.9});
    Steady driver(problem, 0.1, 3);
    driver.start();
    while (!driver.done()) driver.step({});
    EXPECT_EQ(driver.outcome(), Outcome::max_iterations);
    EXPECT_EQ(driver.trajectory().states[0][0], 0.2);
    EXPECT_EQ(driver.trajectory().errors.back().estimate, 0.2);
}

}  // namespace
}  // namespace parakin::drivers
