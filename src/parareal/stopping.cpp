#include "parakin/parareal/stopping.hpp"

#include <algorithm>

namespace parakin::parareal {

double estimate_error(double change, double previous_change, int iterations_left) {
    const double left = iterations_left;
    if (3 * change >= previous_change) return change * left;
    return change * std::min(left, 1 / (1 - change / previous_change));
}

bool has_converged(const Trajectory& trajectory, int slices, const PararealSettings& settings) {
    if (trajectory.completed == slices) return true;
    if (trajectory.errors.empty()) return false;
    const Errors& last = trajectory.errors.back();
    const double error = settings.matching ? last.estimate : last.successive;
    return last.complete && error < settings.tolerance;
}

}  // namespace parakin::parareal
