#include "setup/fluid.hpp"

#include <algorithm>
#include <type_traits>

#include "fluid/drift_diffusion.hpp"
#include "fluid/navier_stokes.hpp"
#include "setup/ends.hpp"
#include "setup/model.hpp"

namespace parakin::setup {
namespace {

// The limit's step shrinks with τ, and the kinetic step does not: molecules have a finite speed. A
// gas that collides so rarely is far from this limit anyway. So as a coarse model it takes a τ with
// which it needs no more than some 30 steps for each kinetic one.
double least_rate(const Settings& settings) {
    if (!settings.is_parallel_in_time()) return 0;
    const double crossing = settings.model.knudsen / settings.velocity.axes[0].reach();
    return 2 * crossing / (30 * step_rule(settings).dx);
}

template <class Model>
std::unique_ptr<CoarseModel> make(const grid::Grid& grid, const field::Force& force,
                                  const fluid::EulerOptions& scheme, const Gas& gas) {
    if constexpr (std::is_constructible_v<Model, grid::Grid, field::Force, fluid::EulerOptions,
                                          Gas>) {
        return std::make_unique<Model>(grid, force, scheme, gas);
    } else {
        return std::make_unique<Model>(grid, force, scheme);
    }
}

constexpr std::array fluid_table{
    FluidKind{"euler", false, make<fluid::Euler>},
    FluidKind{"navier_stokes", true, make<fluid::NavierStokes>},
};

fluid::EulerOptions scheme_of(const Case& run) {
    const Settings& settings = run.settings;
    const bool predicts = settings.is_parallel_in_time();
    // Parareal has no use for a gas that is far outside the velocity box.
    const SpaceSettings& space = settings.space;
    double reach = 0;
    for (int a = 0; a < space.dimensions(); ++a)
        reach += space.axis.width() / space.along(a).width() *
                 std::max(1.0, settings.velocity.axes[a].reach());
    const double speed_limit = (predicts ? 10 : 1e3) * reach;
    return {run.methods.fluid_order, settings.fluid.flux,    settings.fluid.cfl, speed_limit,
            step_rule(settings),     run.methods.force_flux, end_check(run)};
}

}  // namespace

std::span<const FluidKind> fluid_kinds() { return fluid_table; }

std::unique_ptr<CoarseModel> make_fluid(const Case& run, const grid::Grid& grid) {
    const Settings& settings = run.settings;
    const field::Force force = make_force(run, grid);
    const Gas gas = gas_of(settings.model);
    if (!settings.model.is_diffusive())
        return fluid_kind(settings.fluid.model).make(grid, force, scheme_of(run), gas);
    return std::make_unique<fluid::DriftDiffusion>(
        grid, field::Drift(grid, force, gas, step_rule(settings), least_rate(settings)),
        end_check(run));
}

}  // namespace parakin::setup
