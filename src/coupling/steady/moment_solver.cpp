#include "coupling/steady/moment_solver.hpp"

#include <algorithm>

namespace parakin::coupling {
namespace {

std::vector<double> opacities(std::span<const LocalGas> gases) {
    std::vector<double> all(gases.size());
    std::ranges::transform(gases, all.begin(), &LocalGas::opacity);
    return all;
}

std::vector<double> volume_shares(const grid::Grid& whole, const MergedCells& merged) {
    std::vector<double> shares(whole.cells());
    for (int cell = 0; cell < whole.cells(); ++cell)
        shares[cell] = whole.volume(cell) / merged.grid.volume(merged.cell_of[cell]);
    return shares;
}

}  // namespace

MomentSolver::MomentSolver(const MomentModel& model, const grid::Grid& whole,
                           std::span<const LocalGas> gases, double damping)
    : indices_(velocity::Grad::indices(model.layout)),
      merged_(merge_cells(whole, opacities(gases))),
      shares_(volume_shares(whole, merged_)),
      gases_(merge(gases)),
      factors_(moment_equations(model, merged_.grid, gases_, damping)) {
    for (int cell = 0; cell < whole.cells(); ++cell) {
        const Primitive& own = gases[cell].state;
        densities_.push_back(
            is_physical(own) ? own.density / gases_[merged_.cell_of[cell]].state.density : 0);
    }
}

std::vector<LocalGas> MomentSolver::merge(std::span<const LocalGas> gases) const {
    std::vector<LocalGas> merged(merged_.grid.cells());
    std::vector<Moments> moments(merged.size());
    for (std::size_t cell = 0; cell < gases.size(); ++cell) {
        const auto& [state, frequency, force] = gases[cell];
        const int into = merged_.cell_of[cell];
        for (int a = 0; a < 3; ++a) merged[into].force[a] += shares_[cell] * force[a];
        if (!is_physical(state)) continue;
        moments[into] = moments[into] + shares_[cell] * conserved(state);
        merged[into].frequency += shares_[cell] * frequency;
    }
    for (std::size_t cell = 0; cell < merged.size(); ++cell)
        merged[cell].state = primitive(moments[cell]);
    return merged;
}

// The cells of a merged cell share its change by their densities.
GradField MomentSolver::solve(const GradField& residual) const {
    const int size = static_cast<int>(indices_.size());
    Eigen::MatrixXd right = Eigen::MatrixXd::Zero(size, merged_.grid.cells());
    for (std::size_t cell = 0; cell < residual.size(); ++cell) {
        for (int k = 0; k < size; ++k)
            right(k, merged_.cell_of[cell]) += shares_[cell] * residual[cell][indices_[k]];
    }
    const Eigen::MatrixXd solution = factors_.solve(right);
    GradField change(residual.size());
    for (std::size_t cell = 0; cell < change.size(); ++cell) {
        for (int k = 0; k < size; ++k)
            change[cell][indices_[k]] = densities_[cell] * solution(k, merged_.cell_of[cell]);
    }
    return change;
}

}  // namespace parakin::coupling
