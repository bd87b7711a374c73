#include "drivers/parareal/stopping.hpp"

#include <algorithm>
#include <cmath>

namespace parakin::drivers {

double estimate_error(double change, std::span<const Errors> before, int iterations_left) {
    const double left = iterations_left;
    const double previous = before.empty() ? 0 : before.back().change;
    // A converged result may be 10 tolerances off, which leaves room for a slow mode beneath.
    const double hidden = left / 8;
    const double to_come = 3 * change >= previous
                               ? left
                               : std::min(left, std::max(hidden, 1 / (1 - change / previous)));
    return change * to_come;
}

double estimate_from_contraction(double change, std::span<const Errors> before, double variation,
                                 int iterations_left) {
    const std::size_t apart = std::clamp<std::size_t>(before.size(), 1, 2);
    const double earlier = before.empty() ? variation : before[before.size() - apart].change;
    const double rate = std::pow(change / earlier, 1.0 / static_cast<double>(apart));
    const double to_come = rate < 1 ? std::max(1.0, rate / (1 - rate)) : HUGE_VAL;
    return change * std::min<double>(iterations_left, to_come);
}

std::optional<int> first_setback(std::span<const Errors> errors) {
    constexpr double round_off = 1e-12;
    constexpr int patience = 8;  // iterations in which to halve the least change
    double least = HUGE_VAL, least_before = HUGE_VAL;
    for (int k = 0; k < std::ssize(errors); ++k) {
        const double change = errors[k].change;
        least = std::min(least, change);
        if (k >= patience) least_before = std::min(least_before, errors[k - patience].change);
        const bool grows = k >= 2 && change > std::max(errors[k - 1].change, errors[0].change);
        if (change > round_off && (grows || least > 0.5 * least_before)) return k + 1;
    }
    return std::nullopt;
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
