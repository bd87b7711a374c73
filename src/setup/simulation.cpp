#include "setup/simulation.hpp"

#include "coupling/kinetic_coarse.hpp"
#include "coupling/steady_flow.hpp"
#include "drivers/march/march.hpp"
#include "drivers/parareal/parareal.hpp"
#include "setup/coarse.hpp"
#include "setup/ends.hpp"
#include "setup/failure.hpp"
#include "setup/halts.hpp"
#include "setup/initial.hpp"
#include "setup/propagator.hpp"
#include "setup/split.hpp"
#include "setup/steady.hpp"

namespace parakin::setup {
namespace {

coupling::TwoScales::Parts make_parts(const Case& run, const grid::Grid& grid,
                                      const velocity::Layout& layout, const CoarseModel* coarse,
                                      coupling::SteadySolver* steady) {
    const Settings& settings = run.settings;
    std::unique_ptr<kinetic::Propagator> propagator;
    coupling::EndFluxes end_fluxes;
    if (steady != nullptr) {
        end_fluxes = [steady](velocity::ConstDistribution f, double /*time*/) {
            return steady->end_fluxes(f);
        };
    } else if (settings.has_kinetic_solver()) {
        propagator = make_propagator(run, grid, layout);
        end_fluxes = std::bind_front(&kinetic::Propagator::end_fluxes, propagator.get());
    }
    return {
        .grid = grid,
        .layout = layout,
        .times = output_times(settings),
        .halts = find_halts(run),
        .slices = settings.time.slices,
        .transfer = make_transfer(run, grid, layout, coarse),
        .propagator = std::move(propagator),
        .diagnostics = make_diagnostics(settings, grid, layout, end_fluxes),
        .carries_distribution = run.carries_distribution(),
        .matches = run.methods.matching && !run.methods.kinetic_coarse,
        .window = run.methods.window,
        .saved_slices = slices_that_keep_f(settings),
        .initial =
            [&](velocity::Distribution f) {
                fill_initial(run, layout, f, [&](int cell) { return grid.global(cell); });
            },
        .explain = [&](const char* solver, int slice,
                       const Failure& failure) { return explain(run, solver, slice, failure); }};
}

}  // namespace

Model::Model(const Case& run, grid::Group& group, Timers& timers, const CoarseModel* coarse)
    : case_(with_tables(run, grid::alone())),
      grid_(run.grid().shared(group, ranks_along_y(run.settings.space, group.size()))),
      layout_(choose_layout(run)),
      steady_solver_(run.settings.follows_time()
                         ? nullptr
                         : make_steady_solver(case_, grid_, layout_, timers)),
      problem_(make_parts(case_, grid_, layout_, coarse, steady_solver_.get()), timers) {
    if (!run.methods.kinetic_coarse) return;
    corrector_ = std::make_unique<coupling::KineticCoarse>(
        problem_, make_coarse_propagator(case_, grid_, layout_), grid_, layout_,
        run.settings.kinetic.maxwellian);
}

Model::~Model() = default;

Simulation::Simulation(const Case& run, grid::Group& group, drivers::Exchange& exchange,
                       Timers& timers, const CoarseModel* coarse)
    : Model(run, group, timers, coarse) {
    const Settings& settings = run.settings;
    const int slices = settings.time.slices, window = run.methods.window;
    const auto together = [&exchange](const auto& work) { exchange.within_rank(work); };
    if (settings.is_parallel_in_time()) {
        const drivers::PararealOptions options = run.parareal_options();
        problem().reserve(drivers::largest_share(window, exchange.ranks(),
                                                 options.min_slices_per_rank, exchange.rank()));
        driver_ = std::make_unique<drivers::Parareal>(problem(), exchange, timers, slices, window,
                                                      options, corrector());
    } else if (settings.follows_time()) {
        problem().reserve(1);
        driver_ = std::make_unique<drivers::March>(problem(), slices, together);
    } else {
        steady_problem_ =
            std::make_unique<coupling::SteadyFlow>(problem(), steady_solver(), together);
        driver_ = std::make_unique<drivers::Steady>(*steady_problem_, settings.steady.tolerance,
                                                    settings.steady.max_iterations);
    }
}

}  // namespace parakin::setup
