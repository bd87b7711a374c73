#include "coupling/steady/isolation.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "fluid/flux.hpp"
#include "gas/conserved.hpp"

namespace parakin::coupling {
namespace {

// Integrates the force from cell to cell. Where two paths meet, they must agree but for the error
// of the trapezoidal rule.
std::optional<std::vector<double>> find_potential(const grid::Grid& grid,
                                                  const grid::Chamber& chamber,
                                                  std::span<const Vector3> forces) {
    constexpr double allowed = 0.02;
    std::unordered_map<int, double> known{{chamber.cells.front(), 0.0}};
    std::vector<double> potential;
    double mismatch = 0;
    for (const int cell : chamber.cells) {
        if (forces[cell][2] != 0 || (grid.dimensions() == 1 && forces[cell][1] != 0))
            return std::nullopt;
        potential.push_back(known.at(cell));
        for (int face = 0; face < 2 * grid.dimensions(); ++face) {
            const int a = face / 2, side = face % 2;
            const std::optional<int> next = grid.neighbour(cell, a, side);
            if (!next) continue;
            const double way = (2 * side - 1) * grid.axis(a).gap(grid.index(cell)[a] + side);
            const double there =
                potential.back() - 0.5 * way * (forces[cell][a] + forces[*next][a]);
            mismatch =
                std::max(mismatch, std::abs(known.try_emplace(*next, there).first->second - there));
        }
    }
    const auto [lowest, highest] = std::ranges::minmax(potential);
    if (mismatch > allowed * (highest - lowest)) return std::nullopt;
    return potential;
}

// The mass flow, if all inflows lie across one axis, and hold two gases with the same fluxes.
double find_shock_flow(const grid::Grid& grid, const grid::Chamber& chamber, double time) {
    std::array<std::optional<Primitive>, 2> gases;
    std::optional<int> axis;
    for (const grid::Face& face : chamber.ends) {
        const BoundaryType type = grid.end(face.end).type;
        if (type == BoundaryType::specular) continue;
        const Primitive gas = turned(grid.gas_at(face, time), face.axis);
        if (type != BoundaryType::inflow || axis.value_or(face.axis) != face.axis ||
            gases[face.side].value_or(gas) != gas)
            return 0;
        axis = face.axis;
        gases[face.side] = gas;
    }
    if (!axis || !gases[0] || !gases[1]) return 0;
    const auto agree = [](double a, double b) {
        return std::abs(a - b) < shock_mismatch * std::abs(a);
    };
    const Moments lower = fluid::euler_flux(*gases[0]), upper = fluid::euler_flux(*gases[1]);
    if (agree(gases[0]->density, gases[1]->density) || !agree(lower.mass, upper.mass) ||
        !agree(lower.momentum[0], upper.momentum[0]) || !agree(lower.energy, upper.energy))
        return 0;
    return std::abs(lower.mass) * grid.axis(1 - *axis).length();
}

}  // namespace

Isolation::Isolation(const grid::Grid& whole, const grid::Chamber& chamber,
                     std::span<const Vector3> forces, double time) {
    for (const grid::Face& face : chamber.ends) {
        const grid::End& end = whole.end(face.end);
        const bool is_closed =
            end.type == BoundaryType::specular ||
            (end.is_wall && end.absorbed == 0 && whole.gas_at(face, time).velocity[face.axis] == 0);
        const bool is_mirror = is_closed && (!end.emits || end.accommodation == 0);
        keeps_mass = keeps_mass && is_closed;
        keeps_energy = keeps_energy && is_mirror;
        keeps_momentum[face.axis] = false;
        has_sink = has_sink || !(is_mirror || end.type == BoundaryType::outflow);
        has_source = has_source || end.absorbed > 0;
    }
    for (int a = 0; a < 3; ++a) {
        const bool pushes =
            std::ranges::any_of(chamber.cells, [&](int cell) { return forces[cell][a] != 0; });
        is_forced = is_forced || pushes;
        keeps_momentum[a] = keeps_momentum[a] && keeps_energy && !pushes;
    }
    if (!is_forced) shock_flow = find_shock_flow(whole, chamber, time);
    if (keeps_energy) potential = find_potential(whole, chamber, forces);
}

}  // namespace parakin::coupling
