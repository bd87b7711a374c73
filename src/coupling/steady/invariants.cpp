#include "coupling/steady/invariants.hpp"

#include <Eigen/LU>
#include <algorithm>

namespace parakin::coupling {

using velocity::Grad;

Invariants::Invariants(const MomentModel& model, grid::Grid whole,
                       std::span<const Isolation> chambers, const GradField& initial)
    : grid_(std::move(whole)), pins_shocks_(model.pins_shocks) {
    for (const Isolation& isolation : chambers) {
        if (!isolation.keeps_mass && isolation.shock_flow == 0) continue;
        Closed closed{isolation, {}};
        for (const int index : Grad::indices(model.layout)) {
            const bool is_momentum = Grad::x <= index && index <= Grad::z;
            if (index == Grad::mass || (index == Grad::energy && isolation.potential) ||
                (is_momentum && isolation.keeps_momentum[index - Grad::x])) {
                closed.kept.push_back(index);
                responses_[index];
            }
        }
        closed.held = totals(closed, initial);
        if (!is_vacuum(closed.held[0])) closed_.push_back(std::move(closed));
    }
}

// Extended precision, since a weak flow would feel the round-off of a long sum.
Eigen::VectorXd Invariants::totals(const Closed& closed, const GradField& field) const {
    Eigen::VectorXd sums(closed.kept.size());
    for (int k = 0; k < sums.size(); ++k) {
        const int index = closed.kept[k];
        long double sum = 0;
        for (std::size_t n = 0; n < closed.isolation.chamber.cells.size(); ++n) {
            const int cell = closed.isolation.chamber.cells[n];
            const double stored = index == Grad::energy
                                      ? (*closed.isolation.potential)[n] * field[cell][Grad::mass]
                                      : 0;
            sum += grid_.volume(cell) * (field[cell][index] + stored);
        }
        sums[k] = static_cast<double>(sum);
    }
    return sums;
}

// The chambers do not touch, so one solve serves them all. A source of mass adds more of the cell's
// own gas.
void Invariants::respond(const Linearisation& equations, const GradField& state) {
    for (auto& [index, response] : responses_) {
        GradField source(state.size());
        for (std::size_t cell = 0; cell < state.size(); ++cell) {
            if (index == Grad::mass) source[cell] = Grad::from(state[cell].conserved(), {});
            source[cell][index] = state[cell][Grad::mass];
        }
        response = equations.solve(source);
    }
}

// A shock is held only by a source as small as the mismatch of its ends. If that is too weak, the
// shock slips, and is held at its new place.
void Invariants::amend(const GradField& state, GradField& correction) {
    for (Closed& closed : closed_) {
        const auto count = std::ssize(closed.kept);
        Eigen::MatrixXd effects(count, count);
        for (int k = 0; k < count; ++k)
            effects.col(k) = totals(closed, responses_.at(closed.kept[k]));
        Eigen::VectorXd amounts = effects.fullPivLu().solve(closed.held - totals(closed, state) -
                                                            totals(closed, correction));
        if (closed.isolation.shock_flow > 0 && !pins_shocks_) {
            const double most = shock_mismatch * closed.isolation.shock_flow / closed.held[0];
            const double excess = amounts[0] - std::clamp(amounts[0], -most, most);
            amounts[0] -= excess;
            closed.held[0] -= excess * effects(0, 0);
        }
        for (int k = 0; k < count; ++k) {
            const GradField& response = responses_.at(closed.kept[k]);
            for (const int cell : closed.isolation.chamber.cells)
                correction[cell] = correction[cell] + amounts[k] * response[cell];
        }
    }
}

std::vector<double> Invariants::lack_of_mass(const GradField& state) const {
    std::vector<double> lack(state.size());
    for (const Closed& closed : closed_) {
        if (closed.isolation.shock_flow > 0) continue;
        const double mass = totals(closed, state)[0];
        for (const int cell : closed.isolation.chamber.cells)
            lack[cell] = (closed.held[0] - mass) / mass;
    }
    return lack;
}

}  // namespace parakin::coupling
