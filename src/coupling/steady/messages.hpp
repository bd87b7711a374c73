// What passes between the ranks and the master in an iteration of the steady solver. All of it
// consists of doubles.
#pragma once

#include <array>

#include "velocity/grad.hpp"

namespace parakin::coupling {

/// The differences of f that Anderson's acceleration keeps.
inline constexpr int history_depth = 5;

/// The rate at which collisions take one of Grad's moments away, over τ/ε.
inline double relative_decay(int index, double prandtl) {
    if (velocity::Grad::is_conserved(index)) return 0;
    return velocity::Grad::is_heat_flux(index) ? prandtl : 1;
}

/// From one cell to the master.
struct CellReport {
    velocity::Grad before;    ///< the moments of f before the sweep
    velocity::Grad swept;     ///< the moments after it
    velocity::Grad residual;  ///< the moments of T f + Q(f)/ε after it

    double frequency = 0;  ///< τ/ε, or 0 if the gas does not collide
};

/// From the master to one cell.
struct CellCorrection {
    velocity::Grad change;
    /// The parts of f that restore its chamber's mass: with the change, and for a swept f that is
    /// kept as the best.
    double growth = 0;
    double swept_growth = 0;
};

/// From the master to all ranks.
struct Verdict {
    enum class Course : long long {
        go_on,
        keep_and_go_on,  ///< the swept f is the best so far
        go_back,         ///< to the best f
    };

    Course course = Course::go_on;
    double error = 1;                             ///< the estimated distance from the steady state
    double damping = 0;                           ///< 1/Δt, for the next sweep
    std::array<double, history_depth> weights{};  ///< as Anderson::weights
};

}  // namespace parakin::coupling
