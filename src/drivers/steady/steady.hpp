// The steady driver: one state, improved in place until it is near enough to the steady state. The
// run has no slices, so the state and the items of the stores are those with the number 0.
#pragma once

#include "drivers/driver.hpp"

namespace parakin::drivers {

/// What the steady driver needs to know of an equation. All members but `state_size` are
/// collective. An *estimate* is the estimated distance from the steady state.
class SteadyProblem {
public:
    virtual ~SteadyProblem() = default;

    [[nodiscard]] virtual std::size_t state_size() const = 0;
    /// Makes the initial data the solution.
    virtual void initialise() = 0;
    /// In place of `initialise`: prepares to iterate from the solution that a checkpoint held.
    virtual void resume() = 0;
    /// Improves the solution, and returns its estimate.
    virtual double iterate() = 0;
    /// Goes back to the best solution since it began or resumed, and returns its estimate.
    virtual double take_best() = 0;
    /// Fills the state and the items of the stores from the solution.
    virtual void measure(State state) = 0;
};

/// The iterations that most flows take at most.
inline constexpr int usual_steady_iterations = 30;

/// The last estimate of the trajectory is always that of the present solution.
class Steady final : public Driver {
public:
    Steady(SteadyProblem& problem, double tolerance, int max_iterations)
        : Driver(problem.state_size(), 0),
          problem_(problem),
          tolerance_(tolerance),
          max_iterations_(max_iterations) {}

    void start() override { problem_.initialise(); }
    void resume() override;
    void catch_up() override;
    /// One iteration.
    void step(const PartDone& part_done) override;
    [[nodiscard]] bool done() const override {
        return is_steady() || trajectory_.completed >= max_iterations_;
    }

    [[nodiscard]] bool iterates() const override { return true; }
    [[nodiscard]] int last_final_slice() const override { return 0; }
    [[nodiscard]] Outcome outcome() const override {
        return is_steady() ? Outcome::steady : Outcome::max_iterations;
    }
    [[nodiscard]] Work work() const override;

private:
    [[nodiscard]] bool is_steady() const;

    SteadyProblem& problem_;
    double tolerance_;
    int max_iterations_;
    bool is_measured_ = false;  ///< whether the state is that of the present solution
};

}  // namespace parakin::drivers
