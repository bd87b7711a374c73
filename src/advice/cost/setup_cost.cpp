#include "advice/cost/setup_cost.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "advice/cost/cost.hpp"
#include "advice/cost/footprint.hpp"
#include "core/buffer.hpp"
#include "core/threads.hpp"
#include "drivers/slices.hpp"
#include "setup/propagator.hpp"
#include "setup/simulation.hpp"
#include "setup/symmetry.hpp"

namespace parakin::advice {
namespace {

// Few enough cells that their memory does not pass for tables.
setup::Case on_few_cells(const setup::Case& run) {
    Settings settings = run.settings;
    constexpr double most_bytes = 2e6;
    constexpr double most_cells = 1024;
    const double cells = std::min(most_cells, most_bytes / setup::slab_bytes(run));
    settings.space =
        corner_of(settings.space, std::max(fewest_timed_cells(settings), static_cast<int>(cells)));
    return run.with(std::move(settings));
}

template <class Work>
void keep_least_time(double& least, const Work& work) {
    const double start = wall_seconds();
    work();
    least = std::min(least, wall_seconds() - start);
}

}  // namespace

SetupCost measure_setup(const setup::Case& run, double seconds) {
    constexpr std::size_t claimed_values = std::size_t{1} << 20U;
    const setup::Case sample = on_few_cells(run);
    SetupCost cost{HUGE_VAL, HUGE_VAL, HUGE_VAL, HUGE_VAL, HUGE_VAL};
    Timers timers;
    for (int trial = 0; trial < 3 && (trial == 0 || timers.elapsed() < seconds); ++trial) {
        keep_least_time(cost.symmetry, [&] { static_cast<void>(setup::find_symmetry(sample)); });
        std::optional<setup::Model> model;
        std::optional<setup::Case> tabulated;
        keep_least_time(cost.tables,
                        [&] { tabulated.emplace(setup::with_tables(sample, grid::alone())); });
        keep_least_time(cost.parts, [&] { model.emplace(*tabulated, grid::alone(), timers); });

        coupling::TwoScales& problem = model->problem();
        problem.reserve(1);
        std::vector<double> start(problem.state_size());
        keep_least_time(cost.initial, [&] { drivers::run_start(problem, start); });

        Buffer claimed;
        keep_least_time(cost.per_byte, [&] { claimed = Buffer(claimed_values); });
    }
    const double wider =
        static_cast<double>(run.settings.space.cells()) / sample.settings.space.cells();
    cost.symmetry *= wider;
    cost.initial *= wider;
    cost.per_byte /= claimed_values * sizeof(double);
    return cost;
}

double largest_part(const Settings& settings, setup::Split split) {
    const auto [width, height] = setup::block_size(settings.space, split.space);
    return 1.0 * width * height / settings.space.cells();
}

double setup_seconds(const setup::Case& run, const SetupCost& cost, setup::Split split,
                     int threads) {
    return cost.seconds(largest_part(run.settings, split), Footprint(run).memory(0, split, threads),
                        split.ranks());
}

}  // namespace parakin::advice
