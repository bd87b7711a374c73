#include "coupling/steady/isolation.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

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
    if (keeps_energy) potential = find_potential(whole, chamber, forces);
}

}  // namespace parakin::coupling
