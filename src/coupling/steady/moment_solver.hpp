// Solves the moment equations on merged cells, for a residual on the run's own cells.
#pragma once

#include "coupling/steady/merged_cells.hpp"
#include "coupling/steady/moment_equations.hpp"
#include "velocity/grad.hpp"

namespace parakin::coupling {

/// Grad's moments, or changes of them, in every cell of the domain.
using GradField = std::vector<velocity::Grad>;

class MomentSolver {
public:
    /// Linearises about these gases, and factorises. `damping` is 1/Δt of an implicit step.
    MomentSolver(const MomentModel& model, const grid::Grid& whole, std::span<const LocalGas> gases,
                 double damping);

    /// The change of the moments that takes the residual's moments away.
    [[nodiscard]] GradField solve(const GradField& residual) const;
    [[nodiscard]] double operations() const { return factors_.operations(); }

private:
    [[nodiscard]] std::vector<LocalGas> merge(std::span<const LocalGas> gases) const;

    std::vector<int> indices_;
    MergedCells merged_;
    std::vector<double> shares_;     ///< of each cell in the volume of its merged cell
    std::vector<LocalGas> gases_;    ///< of the merged cells
    std::vector<double> densities_;  ///< of each cell, over that of its merged cell
    SparseLu factors_;
};

}  // namespace parakin::coupling
