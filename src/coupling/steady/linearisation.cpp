#include "coupling/steady/linearisation.hpp"

#include <algorithm>
#include <cmath>

#include "gas/gas.hpp"

namespace parakin::coupling {
namespace {

FlowStrength strength_of(const Variation& variation) {
    return variation.largest() < 0.5 ? FlowStrength::mild : FlowStrength::strong;
}

// 1 in a weak flow, and 0 in a strong one.
double mildness(const Variation& variation) {
    return 1 / (1 + std::pow(variation.largest() / 0.3, 2));
}

// The squares of the stress and the heat flux, in the gas's own units.
double non_equilibrium(const velocity::Grad& moments, const Primitive& gas) {
    double sum = 0;
    for (int k = velocity::Grad::xx; k < velocity::Grad::count; ++k)
        sum += moments[k] * moments[k] / (velocity::Grad::is_heat_flux(k) ? gas.temperature : 1);
    return sum / std::pow(Gas::pressure(gas), 2);
}

double trusted_part(const Snapshot& now, int cell, double length, const Variation& variation) {
    const LocalGas& gas = now.gases[cell];
    if (!is_physical(gas.state)) return 0;
    const double square = std::pow(gas.opacity() * length / 3, 2);
    return (square + 0.5 * mildness(variation)) / (square + 1) /
           (1 + non_equilibrium(now.swept[cell], gas.state));
}

// A closed chamber's equations are singular. This much damping is far slower than any change of the
// flow, and keeps round-off from moving it.
double least_damping(const Snapshot& now) { return 1e-4 / (1 + now.thickness); }

}  // namespace

Linearisation::Linearisation(const MomentModel& model, const grid::Grid& whole, const Snapshot& now,
                             Variation variation, double damping)
    : indices_(velocity::Grad::indices(model.layout)),
      damping_(damping),
      length_(whole.length()),
      state_(now.swept),
      variation_(std::move(variation)),
      merged_(merge_cells(whole, now.gases, strength_of(variation_))),
      gases_(merge(now.gases)),
      factors_(moment_equations(model, merged_.grid, gases_,
                                now.crossing_rate * (damping + least_damping(now)))) {
    for (int cell = 0; cell < whole.cells(); ++cell) {
        const Primitive &own = now.gases[cell].state,
                        &merged = gases_[merged_.members[cell].cell].state;
        densities_.push_back(
            is_physical(own) && merged_.members[cell].share > 0 ? own.density / merged.density : 0);
        parts_.push_back(trusted_part(now, cell, length_, variation_));
    }
}

std::vector<LocalGas> Linearisation::merge(std::span<const LocalGas> gases) const {
    std::vector<LocalGas> merged(merged_.grid.cells());
    std::vector<Moments> moments(merged.size());
    std::vector<double> filled(merged.size());  // at a cut, the shares do not add up to 1
    for (const MergedCells::Member& member : merged_.members) filled[member.cell] += member.share;
    for (std::size_t cell = 0; cell < gases.size(); ++cell) {
        const auto& [state, frequency, force] = gases[cell];
        if (merged_.members[cell].share == 0) continue;
        const int into = merged_.members[cell].cell;
        const double share = merged_.members[cell].share / filled[into];
        for (int a = 0; a < 3; ++a) merged[into].force[a] += share * force[a];
        if (!is_physical(state)) continue;
        moments[into] = moments[into] + share * conserved(state);
        merged[into].frequency += share * frequency;
    }
    for (std::size_t cell = 0; cell < merged.size(); ++cell)
        merged[cell].state = primitive(moments[cell]);
    return merged;
}

GradField Linearisation::solve(const GradField& residual) const {
    const int size = static_cast<int>(indices_.size());
    Eigen::MatrixXd right = Eigen::MatrixXd::Zero(size, merged_.grid.cells());
    for (std::size_t cell = 0; cell < residual.size(); ++cell) {
        const auto& [into, share, offset] = merged_.members[cell];
        for (int k = 0; k < size; ++k) right(k, into) += share * residual[cell][indices_[k]];
    }
    const Eigen::MatrixXd values = factors_.solve(right.reshaped()).reshaped(size, right.cols());
    const Eigen::MatrixXd along_x = slopes(values, 0), along_y = slopes(values, 1);

    GradField correction(residual.size());
    for (std::size_t cell = 0; cell < correction.size(); ++cell) {
        const auto& [from, share, offset] = merged_.members[cell];
        for (int k = 0; k < size; ++k)
            correction[cell][indices_[k]] =
                densities_[cell] *
                (values(k, from) + offset[0] * along_x(k, from) + offset[1] * along_y(k, from));
    }
    return correction;
}

GradField Linearisation::trusted(GradField correction) const {
    for (std::size_t cell = 0; cell < correction.size(); ++cell)
        correction[cell] = parts_[cell] * correction[cell];
    return correction;
}

Eigen::MatrixXd Linearisation::slopes(const Eigen::MatrixXd& values, int axis) const {
    const grid::Grid& grid = merged_.grid;
    Eigen::MatrixXd all = Eigen::MatrixXd::Zero(values.rows(), values.cols());
    for (int cell = 0; cell < grid.cells() && grid.cells() < std::ssize(parts_); ++cell) {
        if (const std::optional volume = grid.cut().volume_in(cell)) {
            for (const auto& [other, weight] : grid.cut().volumes()[*volume].gradient)
                all.col(cell) += weight[axis] * (values.col(other) - values.col(cell));
        }
        if (!grid.is_whole(cell)) continue;
        const int i = grid.index(cell)[axis];
        const auto beside = [&](int side) {
            return grid.face(grid.index(cell), axis, side).is_open()
                       ? grid.neighbour(cell, axis, side)
                       : std::nullopt;
        };
        const std::optional below = beside(0), above = beside(1);
        const double way =
            (below ? grid.axis(axis).gap(i) : 0) + (above ? grid.axis(axis).gap(i + 1) : 0);
        if (way > 0)
            all.col(cell) =
                (values.col(above.value_or(cell)) - values.col(below.value_or(cell))) / way;
    }
    return all;
}

double Linearisation::drift(const Snapshot& now, const Variation& variation) const {
    const GradField change = variation.scaled(now.swept - state_);
    double largest = 0;
    for (std::size_t cell = 0; cell < change.size(); ++cell) {
        const double part = std::max(trusted_part(now, cell, length_, variation), parts_[cell]);
        for (int k = 0; velocity::Grad::is_conserved(k); ++k)
            largest = std::max(largest, part * std::abs(change[cell][k]));
    }
    return largest;
}

}  // namespace parakin::coupling
