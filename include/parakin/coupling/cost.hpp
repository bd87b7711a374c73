// What a run will cost, from the times of one slice.
#pragma once

#include "parakin/core/settings.hpp"

namespace parakin::coupling {

/// The kinetic steps of a slice, as they are at the initial time.
double steps_per_slice(const Settings& settings);

/// Seconds, for one slice.
struct SliceCost {
    double lift = 0;
    double kinetic = 0;
    double project = 0;
    double fluid = 0;
    double correct = 0;  ///< the master's work on a slice besides G
};

/// Times the first slice on this process, with its threads. A slice that is large or long is timed
/// on a part of its cells and steps, in about `seconds`, and scaled up.
SliceCost measure_slice(const Settings& settings, double seconds);

/// The paper's model, without communication:
///
///   T(k) = Ng Tfluid + Σ over j ≤ k of [ ⌈(Ng − j + 1)/Np⌉ (Tlift + Tkinetic + Tproject + Tfluid)
///                                        + (Ng − j + 1) Tfluid ]
class CostModel {
public:
    CostModel(const Settings& settings, int ranks, const SliceCost& cost);

    [[nodiscard]] double first_guess() const { return slices_ * cost_.fluid; }
    [[nodiscard]] double iteration(int k) const;
    [[nodiscard]] double kinetic_run() const { return slices_ * cost_.kinetic; }
    /// The largest k with T(k) ≤ Ng Tkinetic.
    [[nodiscard]] int break_even() const;

private:
    int slices_;
    int ranks_;
    int least_per_rank_;
    SliceCost cost_;
};

}  // namespace parakin::coupling
