#include "setup/kept_density.hpp"

#include <algorithm>

#include "coupling/steady/isolation.hpp"
#include "gas/gas.hpp"
#include "setup/initial.hpp"
#include "setup/model.hpp"

namespace parakin::setup {
namespace {

// An outflow holds whatever pressure it is left with. A supersonic stream that meets no wall may
// have a shock anywhere. A force in 2D may drive convection of several patterns.
bool has_many_steady_states(const grid::Grid& grid, const coupling::Isolation& isolation) {
    bool has_wall = false, is_supersonic = false;
    for (const grid::Face& face : isolation.chamber.ends) {
        const grid::End& end = grid.end(face.end);
        if (end.type == BoundaryType::outflow) return true;
        if (!end.emits) continue;
        const Primitive gas = grid.gas_at(face, 0);
        has_wall = has_wall || (end.is_wall && end.absorbed == 0);
        is_supersonic =
            is_supersonic || std::abs(dot(face.normal, {gas.velocity[0], gas.velocity[1]})) >
                                 Gas::sound_speed(gas.temperature);
    }
    return !isolation.has_sink || (is_supersonic && !has_wall) ||
           (isolation.is_forced && grid.dimensions() == 2);
}

}  // namespace

// Without collisions, molecules that never reach a wall keep their initial f.
std::optional<std::vector<double>> kept_density(const Case& run) {
    if (run.settings.model.collisions == CollisionKind::none) return std::nullopt;
    const grid::Grid& grid = run.grid();
    const std::vector<Vector3> forces = make_force(run, grid).initial().cells;
    std::vector<Moments> initial;
    std::vector<double> density(grid.cells());
    for (const coupling::Isolation& isolation : coupling::find_isolations(grid, forces, 0)) {
        if (has_many_steady_states(grid, isolation)) return std::nullopt;
        if (!isolation.keeps_mass) continue;
        if (has_saved_start(run.settings)) return std::nullopt;
        if (initial.empty()) initial = initial_moments(run);
        for (const int cell : isolation.chamber.cells) {
            density[cell] = initial[cell].mass;
            if (is_vacuum(density[cell])) return std::nullopt;  // it would pass for an open cell
        }
    }
    return density;
}

}  // namespace parakin::setup
