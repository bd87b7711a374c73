// Flows in 1D on which the resolution of a run is judged: the run itself, or in 2D the gas on some
// lines along each axis, as if nothing changed across them.
//
// The settings and the initial data of a cut are on uniform cells. Graded cells are replaced by
// uniform ones that are as fine at the walls, and the cut keeps the true widths beside them.
#pragma once

#include <array>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "setup/case.hpp"

namespace parakin::advice {

struct Cut {
    Settings settings;  ///< turned, so that the line lies along x
    std::vector<Moments> initial;
    double step = 0;  ///< the length of the run's kinetic steps, if it takes any
    int axis = 0;
    std::vector<int> all_cells{};  ///< the run's cells along each axis
    int line_cells = 0;            ///< the run's cells on this line
    std::vector<double> widths{};  ///< of the run's cells on this line; empty if they are uniform

    /// The run's value of space.cells that multiplies the cells on the line by `to` / `from`.
    [[nodiscard]] std::string cells_value(double from, double to) const;
    /// How many times as wide as the cut's cells the run's are, where a profile on the cut is
    /// steep.
    [[nodiscard]] double coarseness(std::span<const double> profile) const;
    /// From the line's order of the axes of velocity to the run's, or back.
    template <class Value>
    [[nodiscard]] std::array<Value, 3> turned(std::array<Value, 3> values) const {
        if (axis != 0) std::swap(values[0], values[1]);
        return values;
    }
};

/// The cuts along x come first. `initial` has the moments of all cells.
std::vector<Cut> cuts_of(const setup::Case& run, std::span<const Moments> initial);

}  // namespace parakin::advice
