// The fastest use of some cores: the mode, the coarse model, the split, the slices and the window.
#pragma once

#include <array>
#include <optional>

#include "setup/case.hpp"
#include "setup/split.hpp"

namespace parakin::advice {

struct Machine {
    int cores = 1;       ///< of the job
    int node_cores = 1;  ///< here, where threads can be timed
    double bytes_per_core = 0;
};

struct Choice {
    Settings settings;
    setup::Split split;
    int threads = 1;
    int iterations = 0;  ///< expected, in a window
    double seconds = 0;  ///< with the set-up
    double setup = 0;    ///< seconds
    double bytes = 0;    ///< of the largest rank
    /// In parareal: the fewest and the most iterations, and the seconds with those.
    std::array<int, 2> iteration_range{};
    std::array<double, 2> seconds_range{};

    [[nodiscard]] int cores() const { return split.ranks() * threads; }
};

struct Choices {
    Choice serial;                    ///< the fastest of `mode: kinetic` in the given layout
    Choice best;                      ///< the fastest way to the answer that the settings ask for
    std::optional<Choice> reduced{};  ///< `serial` in the reduced layout, if the user forbade that
    std::optional<Choice> held{};     ///< `serial` with held integrals, if it takes every one
    bool lacks_trial = false;  ///< parareal might win, but a trial of it would have taken too long
};

/// What a plan weighs for kinetic.integral_every.
inline constexpr int usual_hold = 16;
/// The run in `mode: kinetic` with that key, if it has Boltzmann's operator and holds no integral.
std::optional<setup::Case> with_usual_hold(const setup::Case& run);

/// The fastest way for a case that is serial in time to share its cells among the cores. Times a
/// little of the run, and changes this process's threads.
Choice fastest_in_space(const setup::Case& run, const Machine& machine);

/// The case must leave space.ranks open. Times a little of the run, and changes this process's
/// threads. The best choice keeps the layout, the steps and the output times, and its answer is the
/// given run's to the tolerance.
Choices fastest_use(const setup::Case& run, const Machine& machine);

}  // namespace parakin::advice
