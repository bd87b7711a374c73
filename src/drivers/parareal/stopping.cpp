#include "drivers/parareal/stopping.hpp"

#include <algorithm>

namespace parakin::parareal {

double estimate_error(double change, std::span<const Errors> before, int iterations_left,
                      std::optional<double> unseen_part) {
    const double left = iterations_left;
    const double previous = before.empty() ? 0 : before.back().change;
    // The promise allows 10 tolerances, which is enough for a slow mode that this change hides.
    const double hidden = left / 8;
    const double to_come = 3 * change >= previous
                               ? left
                               : std::min(left, std::max(hidden, 1 / (1 - change / previous)));
    if (!unseen_part) return change * to_come;
    const double first = before.empty() ? change : before.front().change;
    return std::min(change * to_come, std::max(change, *unseen_part * first));
}

double judged_error(const Errors& errors, const PararealSettings& settings) {
    return settings.matching ? errors.estimate : errors.successive;
}

bool has_converged(std::span<const Errors> errors, int slices, const PararealSettings& settings) {
    if (std::ssize(errors) == slices) return true;
    return !errors.empty() && errors.back().complete &&
           judged_error(errors.back(), settings) < settings.tolerance;
}

}  // namespace parakin::parareal
