#include "setup/propagator.hpp"

#include <algorithm>

#include "kinetic/boltzmann/carleman_tables.hpp"
#include "kinetic/operators.hpp"
#include "kinetic/steppers/micro_macro.hpp"
#include "kinetic/steppers/stepper.hpp"
#include "kinetic/steppers/wavefront.hpp"
#include "kinetic/transport/muscl.hpp"
#include "kinetic/transport/upwind.hpp"
#include "setup/ends.hpp"
#include "setup/model.hpp"
#include "setup/symmetry.hpp"

namespace parakin::setup {
namespace {

using kinetic::operator_of;
using kinetic::Wavefront;

bool suits_wavefront(const Case& run) {
    const Settings& settings = run.settings;
    const auto copies = [](const BoundarySettings& end) {
        return end.type == BoundaryType::outflow || end.type == BoundaryType::periodic;
    };
    const ModelSettings& model = settings.model;
    return !settings.space.y && settings.space.spacing[0].is_constant() &&
           run.methods.full_layout && model.collisions == CollisionKind::bgk &&
           settings.kinetic.order == 1 && !model.is_diffusive() && !model.has_transverse_force() &&
           !model.poisson.enabled && !model.force[0].uses_time() &&
           std::ranges::all_of(settings.space.boundary, copies);
}

}  // namespace

int sums_of(const Settings& settings) {
    const int sums = operator_of(settings.model.collisions).sums;
    return sums == velocity::basic_sums ? sums : velocity::all_sums;
}

velocity::Layout reduced_layout(const Case& run) {
    const Settings& settings = run.settings;
    const auto& axes = settings.velocity.axes;
    if (run.methods.quartic_layout) return velocity::Layout::quartic(axes, run.symmetry);
    return settings.space.y ? velocity::Layout::planar(axes, run.symmetry.even_z)
                            : velocity::Layout::reduced(axes, sums_of(settings));
}

int reduced_rows(const Case& run) {
    const Settings& settings = run.settings;
    if (run.methods.quartic_layout)
        return static_cast<int>(velocity::quartic_weights(run.symmetry).size());
    if (!settings.space.y) return sums_of(settings);
    return settings.velocity.axes[1].cells *
           static_cast<int>(velocity::planar_weights(run.symmetry.even_z).size());
}

velocity::Layout choose_layout(const Case& run) {
    return run.methods.full_layout
               ? velocity::Layout::full(run.settings.velocity.axes, run.symmetry)
               : reduced_layout(run);
}

double slab_bytes(const Case& run) {
    const auto& [vx, vy, vz] = run.settings.velocity.axes;
    const Symmetry symmetry = run.symmetry;
    const double rows = run.methods.full_layout
                            ? 1.0 * velocity::stored_nodes(vy, symmetry.even_y) *
                                  velocity::stored_nodes(vz, symmetry.even_z)
                            : reduced_rows(run);
    return (rows * velocity::padded_size(vx) + velocity::lanes) * sizeof(double);
}

double pass_bytes(const Case& run, grid::Index block, int threads) {
    const Settings& settings = run.settings;
    const double tables = run.methods.uses_carleman
                              ? kinetic::CarlemanTables::bytes(settings.velocity.axes, run.symmetry,
                                                               run.methods.directions)
                              : 0;
    const SpaceSettings& space = settings.space;
    const double of_pass =
        kinetic::Pass::slabs_kept(block, {space.axis.cells, space.cells() / space.axis.cells},
                                  space.dimensions(), settings.kinetic.order, threads);
    const double of_operators = threads * operator_of(settings.model.collisions).workspace;
    return tables + (of_pass + of_operators) * slab_bytes(run);
}

double workspace_bytes(const Case& run, grid::Index block, int threads) {
    const Settings& settings = run.settings;
    const int cells = block[0] * block[1];
    const bool split = cells < settings.space.cells();
    if (!suits_wavefront(run)) {
        const double order = settings.kinetic.order;
        const double held = run.methods.integral_every > 1 ? cells : 0;
        const double carry =
            held + (order - 1) * cells + (settings.model.is_diffusive() ? cells + 1 : 0);
        return pass_bytes(run, block, threads) + carry * slab_bytes(run);
    }
    const auto& [vx, vy, vz] = settings.velocity.axes;
    const double steps = Wavefront::steps_per_pass(cells, split ? 2 : 1);
    const double entry = kinetic::Recording::head_size + vx.cells + vy.cells + vz.cells;
    const double per_cell = steps * entry + velocity::basic_sums * vx.cells;
    return per_cell * cells * sizeof(double) + (split ? 2 * steps * slab_bytes(run) : 0);
}

kinetic::Physics physics_of(const Case& run) {
    const Settings& settings = run.settings;
    const KineticSettings& scheme = settings.kinetic;
    return {gas_of(settings.model), scheme.maxwellian,      sums_of(settings),    scheme.order,
            scheme.radial_nodes,    run.methods.directions, run.methods.integral, run.tables};
}

Case with_tables(Case run, grid::Group& group) {
    if (!run.methods.uses_carleman || !run.settings.has_kinetic_solver() || run.tables) return run;
    run.tables =
        std::make_shared<const kinetic::CarlemanTables>(physics_of(run), choose_layout(run), group);
    return run;
}

kinetic::Domain domain_of(const Case& run, const grid::Grid& grid, const velocity::Layout& layout) {
    const Settings& settings = run.settings;
    return {grid,
            layout,
            wall_factory(settings, grid),
            make_force(run, grid),
            step_rule(settings),
            end_check(run),
            settings.time.start};
}

std::unique_ptr<kinetic::Propagator> make_propagator(const Case& run, const grid::Grid& grid,
                                                     const velocity::Layout& layout) {
    const ForceFlux flux = run.methods.force_flux;
    if (run.settings.model.is_diffusive())
        return std::make_unique<kinetic::MicroMacro>(domain_of(run, grid, layout), physics_of(run),
                                                     flux);
    if (!suits_wavefront(run)) return make_stepper(run, grid, layout);
    return std::make_unique<Wavefront>(
        domain_of(run, grid, layout), physics_of(run), flux,
        Wavefront::steps_per_pass(grid.smallest_block(), grid.group().size()));
}

std::unique_ptr<kinetic::Transport> make_transport(const Case& run, const grid::Grid& grid,
                                                   const velocity::Layout& layout) {
    const ForceFlux flux = run.methods.force_flux;
    if (run.settings.kinetic.order == 1)
        return std::make_unique<kinetic::Upwind>(grid, layout, flux);
    return std::make_unique<kinetic::Muscl>(grid, layout, flux, may_drift(run.settings));
}

std::unique_ptr<kinetic::Propagator> make_stepper(const Case& run, const grid::Grid& grid,
                                                  const velocity::Layout& layout) {
    run.require_built();
    const CollisionKind kind = run.settings.model.collisions;
    kinetic::Physics physics = physics_of(run);
    if (run.methods.integral_every > 1) physics.holding_cells = grid.cells();
    return std::make_unique<kinetic::Stepper>(
        domain_of(run, grid, layout), make_transport(run, grid, layout),
        operator_of(kind).factory(physics, layout),
        kinetic::Stepper::Options{.collides = kind != CollisionKind::none,
                                  .renews_every = run.methods.integral_every});
}

}  // namespace parakin::setup
