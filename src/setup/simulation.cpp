#include "setup/simulation.hpp"

#include "drivers/march/march.hpp"
#include "drivers/parareal/parareal.hpp"
#include "setup/coarse.hpp"
#include "setup/ends.hpp"
#include "setup/failure.hpp"
#include "setup/halts.hpp"
#include "setup/initial.hpp"
#include "setup/propagator.hpp"
#include "setup/split.hpp"

namespace parakin::setup {
namespace {

coupling::TwoScales::Parts make_parts(const Case& run, const grid::Grid& grid,
                                      const velocity::Layout& layout, const CoarseModel* coarse) {
    const Settings& settings = run.settings;
    auto propagator = settings.has_kinetic_solver() ? make_propagator(run, grid, layout) : nullptr;
    auto diagnostics = make_diagnostics(settings, grid, layout, propagator.get());
    return {
        .grid = grid,
        .layout = layout,
        .times = output_times(settings),
        .halts = find_halts(run),
        .slices = settings.time.slices,
        .transfer = make_transfer(run, grid, layout, coarse),
        .propagator = std::move(propagator),
        .diagnostics = std::move(diagnostics),
        .carries_distribution = run.carries_distribution(),
        .matches = settings.is_parallel_in_time() && settings.parareal.matching,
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
    : case_(run),
      grid_(run.grid().shared(group, ranks_along_y(run.settings.space, group.size()))),
      layout_(choose_layout(run)),
      problem_(make_parts(case_, grid_, layout_, coarse), timers) {}

Simulation::Simulation(const Case& run, grid::Group& group, drivers::Exchange& exchange,
                       Timers& timers, const CoarseModel* coarse)
    : Model(run, group, timers, coarse) {
    const Settings& settings = run.settings;
    const int slices = settings.time.slices, window = run.methods.window;
    if (settings.is_parallel_in_time()) {
        const drivers::PararealOptions options = run.parareal_options();
        problem().reserve(drivers::largest_share(window, exchange.ranks(),
                                                 options.min_slices_per_rank, exchange.rank()));
        driver_ = std::make_unique<drivers::Parareal>(problem(), exchange, timers, slices, window,
                                                      options);
    } else {
        problem().reserve(1);
        driver_ = std::make_unique<drivers::March>(
            problem(), slices, [&exchange](const auto& work) { exchange.within_rank(work); });
    }
}

}  // namespace parakin::setup
