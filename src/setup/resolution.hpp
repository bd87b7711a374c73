// Whether the velocity grid suits the flow, and which grid would.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>

#include "core/history.hpp"
#include "setup/case.hpp"

namespace parakin::setup {

/// Why the run cannot take a stretched grid, and what to change; null if it can.
const char* need_for_uniform_grid(const Settings& settings);

/// Collects states, and reports the worst with a grid that serves them all. The settings
/// must outlive it.
class ResolutionCheck {
public:
    explicit ResolutionCheck(const Settings& settings);

    /// For a gas whose Maxwellian the run needs.
    void add(const Primitive& state, const Variables& place);
    /// For a stream without collisions, which only a force along that axis can take off the grid.
    void add_free(const Primitive& state, int axis, const Variables& place);
    /// For a state that a run on this grid gave.
    void add_computed(const Primitive& state, const Variables& place);

    /// Some state has no Maxwellian on the grid.
    [[nodiscard]] bool impossible() const { return worst_.impossible; }
    /// Set if the grid puts an error of over 0.1% into the temperature of some state, or a few
    /// percent into the rates of the Boltzmann operator.
    [[nodiscard]] std::optional<std::string> complaint() const;

private:
    enum class Fault { coarse, narrow, support };
    struct Finding {
        bool impossible = false;
        double severity = 0;  ///< above 1 is poor
        Fault fault = Fault::coarse;
        int axis = 0;
        Primitive state;
        Variables place;
    };

    [[nodiscard]] double coarseness(int axis, const Primitive& state) const;
    void want_cells_for(const Primitive& state, int axis, double part);
    void add_along(int axis, const Primitive& state, const Variables& place, bool impossible);
    [[nodiscard]] std::array<Axis, 3> advised_ranges() const;
    [[nodiscard]] const char* consequence() const;

    const Settings& settings_;
    bool spectral_;
    double widest_cell_;  ///< in thermal speeds
    bool fits_;           ///< whether collisions need a Maxwellian with exactly the gas's moments
    std::array<bool, 3> mirrored_{};  ///< then the range of that axis must be symmetric
    bool computed_ = false;
    std::array<Axis, 3> axes_;
    std::array<Axis, 3> wanted_;  ///< the ranges that would do
    Vector3
        finest_;  ///< the least √θ, over how much wider than the mean the cells are for that gas
    double hottest_ = 0;
    Finding worst_;
};

/// The check of every Maxwellian that the input gives, and for boltzmann of the initial moments.
ResolutionCheck check_input_states(const Case& run, std::span<const Moments> initial);

/// The check of a run's moments at each slice boundary. Very thin cells do not count.
/// The moments of a gas that hardly collides are those of no Maxwellian, so such a gas is checked
/// only along a force.
ResolutionCheck check_result_states(const Case& run, const History& history);

}  // namespace parakin::setup
