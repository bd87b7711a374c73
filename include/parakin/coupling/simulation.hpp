// The parts of a run, built from the settings. It knows nothing of files or of the terminal.
#pragma once

#include <memory>

#include "parakin/core/timers.hpp"
#include "parakin/coupling/multiscale.hpp"
#include "parakin/parareal/exchange.hpp"
#include "parakin/parareal/solver.hpp"
#include "parakin/parareal/trajectory.hpp"

namespace parakin::coupling {

/// The arguments must outlive it.
class Simulation {
public:
    /// Without `coarse`, it builds the model that the settings name. Does not communicate.
    Simulation(const Settings& settings, parareal::Exchange& exchange, Timers& timers,
               const CoarseModel* coarse = nullptr);

    [[nodiscard]] Multiscale& problem() { return problem_; }
    [[nodiscard]] parareal::Trajectory& trajectory() { return trajectory_; }
    [[nodiscard]] parareal::Solver& solver() { return *solver_; }

private:
    std::unique_ptr<CoarseModel> own_coarse_;
    Multiscale problem_;
    parareal::Trajectory trajectory_;
    std::unique_ptr<parareal::Solver> solver_;
};

}  // namespace parakin::coupling
