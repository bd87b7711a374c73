// The parts of a run, built from its case. The parts know nothing of files or of the terminal.
#pragma once

#include <memory>

#include "core/timers.hpp"
#include "coupling/two_scales.hpp"
#include "drivers/driver.hpp"
#include "drivers/parareal/corrector.hpp"
#include "drivers/parareal/exchange.hpp"
#include "drivers/steady/steady.hpp"
#include "setup/case.hpp"
#include "setup/outputs.hpp"

namespace parakin::coupling {
class SteadySolver;
}

namespace parakin::setup {

/// The problem on one rank of `group`. Without `coarse`, it builds the coarse model that the
/// settings name, and it builds any tables that the case lacks. The constructor does not
/// communicate, and the references must outlive it.
class Model {
public:
    Model(const Case& run, grid::Group& group, Timers& timers, const CoarseModel* coarse = nullptr);
    ~Model();

    [[nodiscard]] const Case& solved_case() const { return case_; }
    [[nodiscard]] const grid::Grid& grid() const { return grid_; }
    [[nodiscard]] const velocity::Layout& layout() const { return layout_; }
    [[nodiscard]] coupling::TwoScales& problem() { return problem_; }
    /// Null unless the coarse model is the kinetic one.
    [[nodiscard]] drivers::Corrector* corrector() { return corrector_.get(); }

protected:
    /// Only a steady run has one.
    [[nodiscard]] coupling::SteadySolver& steady_solver() { return *steady_solver_; }

private:
    Case case_;
    grid::Grid grid_;
    velocity::Layout layout_;
    std::unique_ptr<coupling::SteadySolver> steady_solver_;
    coupling::TwoScales problem_;
    std::unique_ptr<drivers::Corrector> corrector_;
};

/// The problem with the driver of its mode.
class Simulation : public Model {
public:
    Simulation(const Case& run, grid::Group& group, drivers::Exchange& exchange, Timers& timers,
               const CoarseModel* coarse = nullptr);

    [[nodiscard]] drivers::Trajectory& trajectory() { return driver_->trajectory(); }
    [[nodiscard]] const drivers::Trajectory& trajectory() const { return driver_->trajectory(); }
    /// The moments of this rank's block at the end of a slice of the window.
    [[nodiscard]] std::vector<Moments> moments(int slice) const {
        const auto cells = as_moments(trajectory().states[slice]);
        return {cells.begin(), cells.end()};
    }
    [[nodiscard]] drivers::Driver& driver() { return *driver_; }

private:
    std::unique_ptr<drivers::SteadyProblem> steady_problem_;
    std::unique_ptr<drivers::Driver> driver_;
};

}  // namespace parakin::setup
