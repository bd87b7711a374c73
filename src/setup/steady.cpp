#include "setup/steady.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/stretch.hpp"
#include "coupling/steady/isolation.hpp"
#include "coupling/steady/merged_cells.hpp"
#include "kinetic/operators.hpp"
#include "parakin/core/error.hpp"
#include "setup/initial.hpp"
#include "setup/model.hpp"
#include "setup/propagator.hpp"
#include "setup/space.hpp"
#include "setup/symmetry.hpp"

namespace parakin::setup {
namespace {

// Whether the force pushes molecules that neither collide nor ever reach an end of a line.
bool pushes_resting_molecules(const Settings& settings) {
    const ModelSettings& model = settings.model;
    const Axis& vx = settings.velocity.axes[0];
    const int below = node_below(vx, 0);
    const double slowest = std::min(std::abs(vx.centre(below)),
                                    std::abs(vx.centre(std::min(below + 1, vx.cells - 1))));
    return model.collisions == CollisionKind::none && !settings.space.y &&
           model.has_transverse_force() && model.force[0].is_zero() && slowest < 1e-12 * vx.width();
}

}  // namespace

std::unique_ptr<coupling::SteadySolver> make_steady_solver(const Case& run, const grid::Grid& grid,
                                                           const velocity::Layout& layout,
                                                           Timers& timers) {
    run.require_built();
    const Settings& settings = run.settings;
    const kinetic::Physics physics = physics_of(run);
    const coupling::SteadySolver::Parts parts{
        domain_of(run, grid, layout),
        kinetic::operator_of(settings.model.collisions).factory(physics, layout),
        physics.gas,
        settings.kinetic.order,
        run.methods.force_flux,
        may_drift(settings),
        std::ranges::any_of(run.saved_starts,
                            [](const auto& part) { return part.second.pins_shock; })};
    return std::make_unique<coupling::SteadySolver>(parts, timers);
}

void require_steady_state(const Case& run) {
    const Settings& settings = run.settings;
    const auto refuse = [&](const char* key, const std::string& why) {
        throw InputError(settings.source.locate(key) + ": " + why);
    };
    if (settings.kinetic.maxwellian == MaxwellianKind::pointwise)
        refuse(
            "kinetic.maxwellian",
            "with the pointwise Maxwellian, collisions change the mass and the energy for ever, so "
            "the flow has no steady state; use conservative");

    if (pushes_resting_molecules(settings))
        refuse("model.force",
               "nothing can balance this force on the molecules with vx = 0, which meet no wall "
               "and no other molecule; take velocity.cells that have no node at vx = 0");

    const grid::Grid& grid = run.grid();
    const std::vector<Vector3> forces = make_force(run, grid).initial().cells;
    const std::vector chambers = coupling::find_isolations(grid, forces, settings.time.start);
    for (const coupling::Isolation& isolation : chambers) {
        const std::string gas =
            chambers.size() == 1
                ? "the gas"
                : "the gas at " + describe_place(settings.space,
                                                 grid.centre(isolation.chamber.cells.front(), 0));
        if (isolation.is_forced && !isolation.has_sink && !isolation.potential)
            refuse(
                "model.force",
                fmt::format("nothing can balance this force: no wall, inflow or vacuum takes the "
                            "momentum and the heat that it gives {}, so there is no steady state; "
                            "make an end diffuse, or use mode: kinetic",
                            gas));
        if (isolation.is_stirred && isolation.is_driven && !isolation.has_sink)
            refuse("space",
                   fmt::format("a moving wall works on {}, and no wall takes the heat or fixes its "
                               "temperature; give a wall a temperature, or use mode: kinetic",
                               gas));
        if (isolation.only_mirrors && settings.model.collisions == CollisionKind::none)
            refuse("model.collisions",
                   fmt::format(
                       "without collisions, and with only mirrors and periodic sides, {} never "
                       "forgets its start, so only a march can find where it settles; use mode: "
                       "kinetic",
                       gas));
    }
}

double steady_workspace_bytes(const Case& run, grid::Index block, int threads) {
    const double cells = 1.0 * block[0] * block[1];
    const double fronts = run.settings.space.y ? 2.0 * (block[0] + block[1]) : 4;
    const double messages = sizeof(coupling::CellReport) + sizeof(coupling::CellCorrection);
    return pass_bytes(run, block, threads) +
           (coupling::SteadySolver::slabs_per_cell * cells + fronts) * slab_bytes(run) +
           messages * (cells + 2.0 * run.settings.space.cells());
}

// As for a strong flow of the initial gas. A grid that may be refused for its size is not built.
double steady_master_cells(const Case& run) {
    constexpr int most_examined = 4'000'000;
    const Settings& settings = run.settings;
    if (settings.space.cells() > most_examined ||
        (has_saved_start(settings) && run.saved_starts.empty()))
        return settings.space.cells();
    const Gas gas = gas_of(settings.model);
    std::vector<coupling::LocalGas> gases;
    for (const Moments& cell : initial_moments(run)) {
        const Primitive state = primitive(cell);
        const bool collides =
            settings.model.collisions != CollisionKind::none && is_physical(state);
        gases.push_back(
            {state, collides ? gas.rate(state.density, state.temperature) / gas.knudsen : 0});
    }
    return coupling::merge_cells(run.grid(), gases, coupling::FlowStrength::strong).grid.cells();
}

// Nested dissection fills n cells in 2D with a number of blocks that grows as n log n.
double steady_master_bytes(const Case& run) {
    const double merged = steady_master_cells(run);
    const double moments = run.symmetry.even_z ? 9 : velocity::Grad::count;
    const double blocks = 15 + (run.settings.space.y ? 3 * std::log2(merged) : 0);
    const double fields = 2 * coupling::history_depth + 20;
    return merged * blocks * moments * moments * sizeof(double) +
           run.settings.space.cells() * fields * sizeof(velocity::Grad);
}

}  // namespace parakin::setup
