// Whether the velocity grid suits the flow, and which grid would.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "parakin/core/coarse_model.hpp"
#include "parakin/core/settings.hpp"

namespace parakin::coupling {

/// Collects states, and reports the worst with a grid that serves them all.
class ResolutionCheck {
public:
    explicit ResolutionCheck(const Settings& settings);

    void add(const Primitive& state, double time, double x);

    /// Some state has no Maxwellian on the grid.
    [[nodiscard]] bool impossible() const { return worst_.impossible; }
    /// Set if the grid puts an error of over 0.1% into the temperature of some state, or of over 1%
    /// into the rates of the Boltzmann operator.
    [[nodiscard]] std::optional<std::string> complaint() const;

private:
    enum class Fault { coarse, narrow, support };
    struct Case {
        bool impossible = false;
        double severity = 0;  ///< above 1 is poor
        Fault fault = Fault::coarse;
        int axis = 0;
        Primitive state;
        double time = 0;
        double x = 0;
    };

    [[nodiscard]] std::array<Axis, 3> advised_ranges() const;

    bool spectral_;
    std::array<Axis, 3> axes_;
    std::array<Axis, 3> wanted_;  ///< the ranges that would do
    double coldest_;
    double hottest_ = 0;
    Case worst_;
};

/// The check of every Maxwellian that the input gives.
ResolutionCheck check_input_states(const Settings& settings);

/// The message for a propagator's failure: the slice, time and x, and the cause.
std::string explain(const Settings& settings, const char* solver, int slice,
                    const Failure& failure);

}  // namespace parakin::coupling
