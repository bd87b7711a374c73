// The cheaper runs that show the error of a finished one.
//
// A companion is serial in time, in the reduced layout, and has few output times. It depends on the
// case alone, and not on the ranks, so that the estimates have the same bits on any split.
#pragma once

#include <vector>

#include "advice/accuracy/measured/readings.hpp"

namespace parakin::advice {

/// How far a run in time has come.
struct Extent {
    int last_slice = 0;
    bool is_steady = false;      ///< then only the last time matters
    double steps_per_slice = 0;  ///< kinetic ones
};

class Companions {
public:
    /// The case must outlive the companions.
    Companions(const setup::Case& run, const Extent& extent);

    /// The output times at which the runs are compared: as rows of the run's result, and as rows of
    /// a companion's.
    [[nodiscard]] std::vector<int> rows_of_run() const { return rows(stride_); }
    [[nodiscard]] std::vector<int> own_rows() const { return rows(1); }

    /// Whether the companions solve another equation than the run: Shakhov's in place of one that
    /// needs the full layout, or the kinetic one in place of parareal's without matching. Their
    /// differences must then be taken from level 0, which has the run's own cells.
    [[nodiscard]] bool stand_in() const;

    /// Level 1 has half of the cells along each axis, or a quarter if they are many. Level 2 has
    /// half of those. But a tiny run may have twice its cells or steps on level 1, and half
    /// of its own on level 2.
    [[nodiscard]] Settings on_level(int level) const;
    /// The cells on which a level is compared with the run: its own, unless those are finer.
    [[nodiscard]] Faces faces_of_level(int level) const;
    /// Whether the levels show the error due to the cells along an axis.
    [[nodiscard]] bool measures_along(int axis) const;
    /// The width of a level's cells over the run's, along the axis where that is least.
    [[nodiscard]] double ratio_of(int level) const;

    /// The axes of velocity along which the companions hold f, and need it resolved.
    [[nodiscard]] std::vector<int> velocity_axes() const;
    /// The level on which to measure the error due to the nodes, given the largest due to space.
    [[nodiscard]] int level_for_velocity(double error_in_space) const;
    /// With 1.5 times the nodes along the `velocity_axes`, in a slightly wider box.
    [[nodiscard]] Settings with_more_nodes(Settings companion) const;
    /// The width of its velocity cells over the run's.
    static constexpr double box_growth = 17.0 / 16, velocity_ratio = box_growth / 1.5;

private:
    [[nodiscard]] std::vector<int> rows(int stride) const;
    [[nodiscard]] int cells_on(int level, int axis) const;

    const setup::Case& case_;
    const Settings& settings_ = case_.settings;
    double steps_per_row_;
    bool doubles_ = false;  ///< whether level 1 is finer than the run
    int times_ = 1;         ///< at which the runs are compared
    int stride_ = 0;        ///< the run's output times from one of those to the next
};

/// An axis with fewer cells than this keeps them in the companions.
inline constexpr int fewest_cells_to_halve = 3;

}  // namespace parakin::advice
