#include "drivers/parareal/stopping.hpp"

#include <algorithm>
#include <cmath>

namespace parakin::drivers {

double estimate_error(double change, std::span<const Errors> before, int iterations_left,
                      std::optional<double> unseen_part) {
    const double left = iterations_left;
    const double previous = before.empty() ? 0 : before.back().change;
    // A converged result may be 10 tolerances off, which leaves room for a slow mode beneath.
    const double hidden = left / 8;
    const double to_come = 3 * change >= previous
                               ? left
                               : std::min(left, std::max(hidden, 1 / (1 - change / previous)));
    if (!unseen_part) return change * to_come;
    const double first = before.empty() ? change : before.front().change;
    return std::min(change * to_come, std::max(change, *unseen_part * first));
}

double judged_error(const Errors& errors, const PararealOptions& options) {
    return options.judges_estimate ? errors.estimate : errors.successive;
}

bool has_converged(std::span<const Errors> errors, int slices, const PararealOptions& options) {
    if (std::ssize(errors) == slices) return true;
    return !errors.empty() && errors.back().complete &&
           judged_error(errors.back(), options) < options.tolerance;
}

std::optional<int> extrapolated_iterations(std::span<const Errors> errors, int slices,
                                           const PararealOptions& options) {
    if (options.tolerance == 0) return slices;
    if (errors.size() < 2) return std::nullopt;
    const double rate = errors.back().change / errors[errors.size() - 2].change;
    if (!(0 < rate && rate < 1)) return std::nullopt;
    const double error = judged_error(errors.back(), options);
    const double more =
        std::max(1.0, std::ceil(std::log(options.tolerance / error) / std::log(rate)));
    return static_cast<int>(std::min<double>(slices, static_cast<double>(errors.size()) + more));
}

}  // namespace parakin::drivers
