#include "drivers/steady/steady.hpp"

#include <algorithm>
#include <cmath>

namespace parakin::drivers {

// A run that resumes only to write its result needs no solver.
void Steady::resume() {
    is_measured_ = true;
    if (!done()) problem_.resume();
}

void Steady::catch_up() {
    if (!is_measured_) problem_.measure(trajectory_.states[0]);
    is_measured_ = true;
}

void Steady::step(const PartDone& /*part_done*/) {
    is_measured_ = false;
    trajectory_.errors.push_back({.estimate = problem_.iterate()});
    ++trajectory_.completed;
    if (!done()) return;
    if (!is_steady()) trajectory_.errors.back().estimate = problem_.take_best();
    catch_up();
}

bool Steady::is_steady() const {
    return !trajectory_.errors.empty() && trajectory_.errors.back().estimate <= tolerance_;
}

// The estimate, which starts from 1, is expected to go on falling at its mean rate. The first
// iterations say little of that rate.
Work Steady::work() const {
    constexpr int telling_iterations = 8;
    if (done()) return {};
    const int completed = trajectory_.completed;
    double expected = usual_steady_iterations;
    if (completed >= telling_iterations) {
        const double estimate = trajectory_.errors.back().estimate;
        expected = estimate < 1 ? completed * std::log(tolerance_) / std::log(estimate) : HUGE_VAL;
    }
    return {1, std::clamp(std::ceil(expected), completed + 1.0, 1.0 * max_iterations_) - completed};
}

}  // namespace parakin::drivers
