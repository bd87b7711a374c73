// Every choice that the settings may leave open, decided in one place.
#pragma once

#include <array>

#include "parakin/core/settings.hpp"

namespace parakin::setup {

struct ModeKind {
    const char* name;    ///< in the key mode
    const char* title;   ///< in the first line of a run
    const char* ending;  ///< of the result's default name
    bool has_coarse_model;
};

/// In the order of Mode.
inline constexpr std::array mode_kinds{
    ModeKind{"parareal", "parareal", ".h5", true},
    ModeKind{"kinetic", "kinetic solver alone", ".kinetic.h5", false},
    ModeKind{"fluid", "fluid solver alone", ".fluid.h5", true},
    ModeKind{"steady", "steady solver", ".steady.h5", false}};

inline const ModeKind& kind_of(Mode mode) { return mode_kinds.at(static_cast<std::size_t>(mode)); }

/// No member is `automatic`.
struct Methods {
    bool full_layout;
    bool quartic_layout;  ///< the reduced layout is the quartic one
    ForceFlux force_flux;
    IntegralKind integral;
    bool uses_carleman;  ///< the operator is boltzmann, with that integral
    int directions;
    int integral_every;  ///< 1 wherever no integral is held
    bool can_use_symmetry;
    int fluid_order;
    std::array<FieldCondition, 2> field_conditions;
    CoarseKind coarse;    ///< a program's own CoarseModel counts as a fluid one
    bool kinetic_coarse;  ///< the run is in parareal, with that coarse model
    bool matching;        ///< parareal carries f from slice to slice
    int window;           ///< the slices of each window but the last; a serial run is one window
    int most_iterations;  ///< of a window

    [[nodiscard]] const char* layout_name() const { return full_layout ? "full" : "reduced"; }
    /// Whether parareal.max_iterations can end a window before all its slices are final.
    [[nodiscard]] bool may_stop_early() const { return most_iterations < window; }
};

/// The choices follow from the values of the settings, and never from which keys were typed. The
/// settings need not have been checked.
Methods choose_methods(const Settings& settings);

/// Whether the collision operator closes on a few sums over vy and vz.
bool can_be_reduced(const Settings& settings);

}  // namespace parakin::setup
