// The parts of a run, built from the settings. It knows nothing of files or of the terminal.
#pragma once

#include <memory>

#include "core/timers.hpp"
#include "coupling/two_scales.hpp"
#include "drivers/driver.hpp"
#include "drivers/parareal/exchange.hpp"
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

/// The problem with the driver of its mode.
class Simulation : public Model {
public:
    Simulation(const Settings& settings, grid::Group& group, drivers::Exchange& exchange,
               Timers& timers, const CoarseModel* coarse = nullptr);

    [[nodiscard]] drivers::Trajectory& trajectory() { return driver_->trajectory(); }
    [[nodiscard]] const drivers::Trajectory& trajectory() const { return driver_->trajectory(); }
    /// The moments of this rank's block at the end of a slice of the window.
    [[nodiscard]] std::vector<Moments> moments(int slice) const {
        return coupling::moments_of(trajectory().states[slice], grid().cells());
    }
    [[nodiscard]] drivers::Driver& driver() { return *driver_; }

private:
    std::unique_ptr<drivers::Driver> driver_;
};

}  // namespace parakin::setup
