// The whole flow as the master sees it in one iteration of the steady solver.
#pragma once

#include <Eigen/Core>
#include <span>
#include <vector>

#include "coupling/steady/local_gas.hpp"
#include "coupling/steady/messages.hpp"
#include "grid/grid.hpp"

namespace parakin::coupling {

/// Grad's moments, or changes of them, in every cell of the domain.
using GradField = std::vector<velocity::Grad>;

inline Eigen::Map<const Eigen::VectorXd> as_vector(const GradField& field) {
    return {field.front().values.data(), std::ssize(field) * velocity::Grad::count};
}
GradField as_field(const Eigen::VectorXd& values);
GradField operator+(GradField a, const GradField& b);
GradField operator-(GradField a, const GradField& b);
/// The root mean square over the cells.
double mean_norm(const GradField& field);

struct Snapshot {
    Snapshot(const grid::Grid& whole, std::span<const CellReport> reports,
             std::span<const Vector3> forces);

    /// Whether a cell has a gas, and more of it than the tails of other cells' f.
    [[nodiscard]] bool is_dense(int cell) const;

    /// Whether a cell that is not thin has a ρ or a θ that is not positive.
    [[nodiscard]] bool has_lost_gas() const;

    /// As in CellReport.
    GradField before, swept, residual;
    std::vector<LocalGas> gases;  ///< after the sweep
    double densest = 0;
    /// The rate at which the fastest gas crosses the domain.
    double crossing_rate = 0;
    /// The length of the domain, in the shortest mean free paths.
    double thickness = 0;
};

}  // namespace parakin::coupling
