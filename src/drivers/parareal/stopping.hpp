// When parareal stops.
#pragma once

#include <optional>
#include <span>

#include "drivers/trajectory.hpp"

namespace parakin::drivers {

/// The tolerance and the limit of iterations hold for each window.
struct PararealOptions {
    double tolerance = 1e-6;
    std::optional<int> max_iterations{};
    int min_slices_per_rank = 1;
    bool judges_estimate = true;  ///< otherwise the tolerance applies to the successive error

    [[nodiscard]] int most_iterations(int slices) const {
        return std::min(slices, max_iterations.value_or(slices));
    }
};

/// The sum of the changes still to come after `change`, of which there are at most
/// `iterations_left`. The sum is a geometric series only while the changes fall fast, because slow
/// convergence often stalls. Even then it is at least an eighth of the most that it could be, since
/// a slow mode may lie beneath a fast one.
double estimate_error(double change, std::span<const Errors> before, int iterations_left);

/// The same sum, for a coarse propagator that carries all that F does, so that no slow mode hides
/// from it. The changes are taken to go on falling at the rate of the last two iterations, but the
/// estimate is no less than the change itself. The first guess counts as a change by the
/// `variation` of the flow.
double estimate_from_contraction(double change, std::span<const Errors> before, double variation,
                                 int iterations_left);

/// The first iteration that shows the changes to grow beyond the first one, or to have stopped
/// falling.
std::optional<int> first_setback(std::span<const Errors> errors);

/// The error that the tolerance applies to.
double judged_error(const Errors& errors, const PararealOptions& options);

/// Whether a window's iterations have made all its slices final, or have met the tolerance.
bool has_converged(std::span<const Errors> errors, int slices, const PararealOptions& options);

/// The iterations that a window will take, if the change goes on falling as it did last. Nothing,
/// until the change falls.
std::optional<int> extrapolated_iterations(std::span<const Errors> errors, int slices,
                                           const PararealOptions& options);

}  // namespace parakin::drivers
