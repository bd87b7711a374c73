// What a run will cost, from the times of one slice.
#pragma once

#include <span>

#include "core/timers.hpp"
#include "grid/group.hpp"
#include "setup/case.hpp"

namespace parakin::advice {

/// The kinetic steps of a slice, as they are at the initial time; 0 in a steady run.
double steps_per_slice(const setup::Case& run);
/// The same, for a caller that has the initial moments.
double steps_per_slice(const setup::Case& run, std::span<const Moments> initial);

/// The fastest serial way to the run's answer, against which every speed-up is taken: `mode:
/// kinetic`, in the reduced layout unless the operator or the output needs the full one. At order 2
/// its answer is as accurate as the full layout's, though not equal. Without matching it is the
/// answer that the iteration approximates.
setup::Case fastest_serial(const setup::Case& run);

/// Whether the fastest serial run has the reduced layout where this one has the full.
bool serial_run_reduces(const setup::Case& run);

/// About so many cells in the lower left corner, as square as the grid allows. Bodies go, since
/// they might fill the corner.
SpaceSettings corner_of(SpaceSettings space, int cells);

/// The smallest sample that gives each of this process's threads work.
int fewest_timed_cells(const Settings& settings);

/// Seconds, for one slice.
struct SliceCost {
    double lift = 0;
    double kinetic = 0;
    double project = 0;
    double fluid = 0;
    double correct = 0;  ///< the work of a slice's correction besides G
};

/// Times the first slice of a run in parareal on the ranks of `group`, as the least of a few trials
/// that take about `seconds`. Collective.
SliceCost time_slice(const setup::Case& run, grid::Group& group, Timers::Clock clock,
                     double seconds);

/// Times the first slice on this process, with its threads. A slice that is large or long is timed
/// on a part of its cells and steps, in about `seconds`, and scaled up.
SliceCost measure_slice(const setup::Case& run, double seconds);

/// The parts of that, for Boltzmann's operator. In a plain slice F takes every integral and G none,
/// and a linearised one is F with none.
SliceCost measure_plain_slice(const setup::Case& run, double seconds);
double linearised_slice_seconds(const setup::Case& run, double seconds);
/// The mean seconds of a slice whose integrals are held for up to `every` steps.
double held_slice_seconds(const setup::Case& run, int every, double with_all, double with_none);
SliceCost with_held_integrals(const setup::Case& run, SliceCost plain, double linearised);

/// The paper's model:
///
///   T(k) = Ng Tfluid + Σ over j ≤ k of [ ⌈(Ng − j + 1)/Np⌉ (Tlift + Tkinetic + Tproject + Tfluid)
///                                        + (Ng − j + 1) Tfluid ]
///
/// In a relay the corrections overlap the iterations, so the last term drops out.
class CostModel {
public:
    CostModel(int slices, int ranks, int least_per_rank, const SliceCost& cost, bool relays = false)
        : slices_(slices),
          ranks_(ranks),
          least_per_rank_(least_per_rank),
          cost_(cost),
          relays_(relays) {}

    [[nodiscard]] double first_guess() const;
    [[nodiscard]] double iteration(int k) const;
    /// What a run times as its first iteration. In a relay that holds the first guess.
    [[nodiscard]] double first_step() const;
    [[nodiscard]] double total(int iterations) const;
    /// The seconds of the set-up, which is paid once, and T(k) for each window.
    [[nodiscard]] double whole_run(double setup, int windows, int iterations) const;
    /// The most iterations with which the whole run takes no longer than a serial run, whose
    /// seconds must hold its own set-up.
    [[nodiscard]] int break_even(double setup, int windows, double serial_run) const;

private:
    int slices_;
    int ranks_;
    int least_per_rank_;
    SliceCost cost_;
    bool relays_;
};

/// The iterations that a window takes at least. With a fluid model the first one only measures how
/// far off the guess was, so a run that stops by its tolerance takes two.
int fewest_iterations(const setup::Case& run);

/// Whether the busiest of so many ranks in time solves as many slices as the serial run does. Then
/// parareal loses whatever the times of a slice are, so nothing is timed.
bool parareal_cannot_win(const setup::Case& run, int time_ranks);

}  // namespace parakin::advice
