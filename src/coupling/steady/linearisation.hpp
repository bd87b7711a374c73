// The moment equations about one state of the flow, factorised on merged cells.
//
// Grad's moments describe a gas that collides often and is near equilibrium. In a strong flow of a
// thin gas, or ahead of a strong shock, their correction would do harm, and the sweeps need none.
// So each cell takes only the part
//
//   (t² + w) / (t² + 1) / (1 + n²)
//
// of its correction. t is a third of the domain's length in the cell's mean free paths, w is ½ in a
// weak flow and falls to 0 in a strong one, and n is the size of the cell's stress and heat flux.
#pragma once

#include "coupling/steady/merged_cells.hpp"
#include "coupling/steady/moment_equations.hpp"
#include "coupling/steady/variation.hpp"

namespace parakin::coupling {

class Linearisation {
public:
    /// `damping` is that of PseudoTime.
    Linearisation(const MomentModel& model, const grid::Grid& whole, const Snapshot& now,
                  Variation variation, double damping);

    /// The whole correction for the moments of a residual.
    [[nodiscard]] GradField solve(const GradField& residual) const;
    /// The part of it that each cell takes.
    [[nodiscard]] GradField trusted(GradField correction) const;

    [[nodiscard]] double damping() const { return damping_; }
    /// The units of the flow as it was.
    [[nodiscard]] const Variation& variation() const { return variation_; }
    /// The largest scaled change of ρ, u or θ since, as far as it matters to the correction.
    [[nodiscard]] double drift(const Snapshot& now, const Variation& variation) const;

private:
    [[nodiscard]] std::vector<LocalGas> merge(std::span<const LocalGas> gases) const;
    /// The central slope along an axis in each merged cell, or that of least squares in a cut one.
    [[nodiscard]] Eigen::MatrixXd slopes(const Eigen::MatrixXd& values, int axis) const;

    std::vector<int> indices_;
    double damping_;
    double length_;  ///< of the domain
    GradField state_;
    Variation variation_;
    MergedCells merged_;
    std::vector<LocalGas> gases_;    ///< of the merged cells
    std::vector<double> densities_;  ///< of each cell, over that of its merged cell
    std::vector<double> parts_;      ///< that each cell takes of its correction
    SparseLu factors_;
};

}  // namespace parakin::coupling
