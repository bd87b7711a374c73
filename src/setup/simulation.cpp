#include "setup/simulation.hpp"

#include "drivers/march/march.hpp"
#include "drivers/parareal/parareal.hpp"
#include "setup/coarse.hpp"
#include "setup/ends.hpp"
#include "setup/failure.hpp"
#include "setup/halts.hpp"
#include "setup/initial.hpp"
#include "setup/propagator.hpp"
#include "setup/window.hpp"

namespace parakin::setup {
namespace {

coupling::TwoScales::Parts make_parts(const Settings& settings, const grid::Grid& grid,
                                      const velocity::Layout& layout, const CoarseModel* coarse) {
    auto propagator =
        settings.mode == Mode::fluid ? nullptr : make_propagator(settings, grid, layout);
    auto diagnostics = make_diagnostics(settings, grid, layout, propagator.get());
    return {.grid = grid,
            .layout = layout,
            .times = output_times(settings),
            .halts = find_halts(settings),
            .slices = settings.time.slices,
            .transfer = make_transfer(settings, grid, layout, coarse),
            .propagator = std::move(propagator),
            .diagnostics = std::move(diagnostics),
            .carries_distribution = carries_distribution(settings),
            .matches = settings.mode == Mode::parareal && settings.parareal.matching,
            .window = window_slices(settings),
            .saved_slices = slices_that_keep_f(settings),
            .initial =
                [&](velocity::Distribution f) {
                    fill_initial(settings, layout, f, [&](int cell) { return grid.global(cell); });
                },
            .explain =
                [&](const char* solver, int slice, const Failure& failure) {
                    return explain(settings, solver, slice, failure);
                }};
}

}  // namespace

bool carries_distribution(const Settings& settings) {
    return settings.mode == Mode::kinetic ||
           (settings.mode == Mode::parareal && settings.parareal.matching);
}

Model::Model(const Settings& settings, grid::Group& group, Timers& timers,
             const CoarseModel* coarse)
    : grid_(make_grid(settings.space, group)),
      layout_(choose_layout(settings)),
      problem_(make_parts(settings, grid_, layout_, coarse), timers) {}

Simulation::Simulation(const Settings& settings, grid::Group& group, drivers::Exchange& exchange,
                       Timers& timers, const CoarseModel* coarse)
    : Model(settings, group, timers, coarse) {
    const int slices = settings.time.slices, window = window_slices(settings);
    if (settings.mode == Mode::parareal) {
        const drivers::PararealOptions options = parareal_options(settings);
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
