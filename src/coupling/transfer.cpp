#include "coupling/transfer.hpp"

#include <algorithm>
#include <utility>

#include "velocity/maxwellian.hpp"

namespace parakin::coupling {

Transfer::Transfer(grid::Grid grid, const velocity::Layout& layout, MaxwellianKind maxwellian,
                   std::size_t values_per_cell)
    : grid_(std::move(grid)),
      layout_(layout),
      axes_(layout.axes()),
      maxwellian_(maxwellian),
      values_per_cell_(values_per_cell) {}

// The safeguard: in each cell, halve the correction until the density and the temperature keep a
// fifth of their values and the state can be lifted.
void Transfer::correct(State state, ConstState correction) const {
    constexpr double least_part = 0.2;
    constexpr int most_halvings = 60;
    for (int i = 0; i < grid_.cells(); ++i) {
        const Primitive fine = primitive(moments_in(state, i));
        if (!has_equilibrium(fine)) continue;  // without L P f, matching could not apply a change
        double part = 1;
        for (int halving = 0; halving <= most_halvings; ++halving, part *= 0.5) {
            const Primitive trial =
                primitive(moments_in(state, i) + part * moments_in(correction, i));
            if (trial.density >= least_part * fine.density &&
                trial.temperature >= least_part * fine.temperature && has_equilibrium(trial)) {
                for (std::size_t k = i * values_per_cell_; k < (i + 1) * values_per_cell_; ++k)
                    state[k] += part * correction[k];
                break;
            }
        }
    }
}

double Transfer::distance(ConstState a, ConstState b) const {
    double largest = 0;
    for (int i = 0; i < grid_.cells(); ++i) {
        largest = std::max(
            largest, largest_difference(primitive(moments_in(a, i)), primitive(moments_in(b, i))));
    }
    return largest;
}

bool Transfer::has_equilibrium(const Primitive& state) const {
    return is_vacuum(state.density) || velocity::maxwellian_exists(axes_, maxwellian_, state);
}

}  // namespace parakin::coupling
