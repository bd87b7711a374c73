// The parts of a run, built from the settings. It knows nothing of files or of the terminal.
#pragma once

#include <memory>

#include "core/timers.hpp"
#include "coupling/two_scales.hpp"
#include "drivers/parareal/exchange.hpp"
#include "drivers/parareal/solver.hpp"
#include "drivers/parareal/trajectory.hpp"
#include "setup/outputs.hpp"

namespace parakin::setup {

/// Whether f passes from slice to slice, or only its moments.
bool carries_distribution(const Settings& settings);

/// The problem on one rank of `group`. Without `coarse`, it builds the model that the settings
/// name. It does not communicate, and the arguments must outlive it.
class Model {
public:
    Model(const Settings& settings, grid::Group& group, Timers& timers,
          const CoarseModel* coarse = nullptr);

    [[nodiscard]] const grid::Grid& grid() const { return grid_; }
    [[nodiscard]] const velocity::Layout& layout() const { return layout_; }
    [[nodiscard]] coupling::TwoScales& problem() { return problem_; }

private:
    grid::Grid grid_;
    velocity::Layout layout_;
    coupling::TwoScales problem_;
};

/// The same with its solver, and the trajectory of this rank's block.
class Simulation : public Model {
public:
    Simulation(const Settings& settings, grid::Group& group, parareal::Exchange& exchange,
               Timers& timers, const CoarseModel* coarse = nullptr);

    [[nodiscard]] parareal::Trajectory& trajectory() { return trajectory_; }
    [[nodiscard]] const parareal::Trajectory& trajectory() const { return trajectory_; }
    /// Of the block, at the end of a slice of the window.
    [[nodiscard]] std::vector<Moments> moments(int slice) const {
        return coupling::moments_of(trajectory_.states[slice], grid().cells());
    }
    [[nodiscard]] parareal::Solver& solver() { return *solver_; }

private:
    parareal::Trajectory trajectory_;
    std::unique_ptr<parareal::Solver> solver_;
};

}  // namespace parakin::setup
