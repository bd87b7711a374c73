// First-order BGK in the full layout, several steps per pass over memory.
//
// The rows of f meet only through the Maxwellians, and the four transverse sums obey a closed
// scheme that yields those. So the sums are stepped ahead first, and their Maxwellians recorded.
// Then a few rows at a time take all the steps in cache, as a wavefront that runs through (x, t).
#pragma once

#include "parakin/field/force.hpp"
#include "parakin/kinetic/end_fluxes.hpp"
#include "parakin/kinetic/propagator.hpp"
#include "parakin/kinetic/replay.hpp"
#include "parakin/kinetic/sweep.hpp"
#include "parakin/kinetic/upwind.hpp"

namespace parakin::kinetic {

class Wavefront final : public Propagator {
public:
    /// Whether the scheme of these settings is the one described above.
    static bool applies(const Settings& settings);

    /// More gain a few percent on some processors, and lose as much where the front then overflows
    /// the first-level cache.
    static constexpr int usual_steps_per_pass = 9;

    /// `steps_per_pass` changes the speed, and not a bit of the result.
    Wavefront(const Settings& settings, const velocity::Layout& layout,
              int steps_per_pass = usual_steps_per_pass);

    std::optional<Failure> advance(velocity::Distribution f, double start, double end) override;
    std::array<Moments, 2> end_fluxes(velocity::ConstDistribution f) override;

private:
    Settings settings_;
    const velocity::Layout& layout_;
    velocity::Layout reduced_;
    int steps_per_pass_;
    field::Field field_;
    Upwind upwind_;
    EndFluxes ends_;
    Recording recording_;
    velocity::SlabArray sums_;
    Sweep sums_sweep_;
    PerThread<Replay> replays_;
};

}  // namespace parakin::kinetic
