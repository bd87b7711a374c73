#include "advice/cost/cost.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/time_step.hpp"
#include "drivers/parareal/partition.hpp"
#include "drivers/slices.hpp"
#include "parakin/core/error.hpp"
#include "setup/ends.hpp"
#include "setup/initial.hpp"
#include "setup/model.hpp"
#include "setup/propagator.hpp"
#include "setup/simulation.hpp"
#include "setup/window.hpp"

namespace parakin::advice {
namespace {

// A run of one slice with `steps` steps, on about `cells` cells.
Settings sample_of(Settings settings, int cells, double steps, double all_steps) {
    settings.space = corner_of(settings.space, cells);
    TimeSettings& time = settings.time;
    time = {time.start + time.duration() / time.slices * steps / all_steps, 1,
            static_cast<int>(steps), time.start};
    if (setup::needs_full_layout(settings)) settings.velocity.layout = LayoutChoice::full;
    settings.output = {};
    if (settings.mode == Mode::kinetic) settings.parareal.matching = false;
    if (settings.mode != Mode::parareal) settings.parareal.coarse = CoarseKind::fluid;
    settings.mode = Mode::parareal;
    return settings;
}

}  // namespace

SpaceSettings corner_of(SpaceSettings space, int cells) {
    if (cells >= space.cells()) return space;
    int rows = 1;
    const auto shorten = [](Axis& axis, int count) {
        count = std::min(count, axis.cells);
        axis = {axis.lower, axis.lower + count * axis.width(), count};
        return count;
    };
    if (space.y)
        rows = shorten(*space.y,
                       std::max(cells / space.axis.cells, static_cast<int>(std::sqrt(cells))));
    shorten(space.axis, cells / rows);
    space.solids.clear();
    return space;
}

int fewest_timed_cells(const Settings& settings) {
    return std::min(settings.space.cells(), (settings.space.y ? 9 : 2) * thread_count());
}

// The median would do as well on a quiet machine; the least is steadier on a busy one.
SliceCost time_slice(const Settings& settings, grid::Group& group, Timers::Clock clock,
                     double seconds) {
    constexpr double never = std::numeric_limits<double>::infinity();
    Timers timers(clock);
    setup::Model model(settings, group, timers);
    coupling::TwoScales& problem = model.problem();
    problem.reserve(1);
    std::vector<double> start(problem.state_size());
    std::vector<double> end(start.size());
    const std::vector<double> no_change(start.size());
    drivers::run_start(problem, start);

    SliceCost best{never, never, never, never, never};
    const double begun = timers.elapsed();
    for (int trial = 0;
         trial < 3 && (trial == 0 || model.grid().maximum(timers.elapsed() - begun) < seconds);
         ++trial) {
        const Timers before = timers;
        if (const auto failure = drivers::run_slice(problem, 1, false, start, end).failure)
            throw RunError(*failure);
        best.lift = std::min(best.lift, timers[Phase::lift] - before[Phase::lift]);
        best.kinetic = std::min(best.kinetic, timers[Phase::kinetic] - before[Phase::kinetic]);
        best.project = std::min(best.project, timers[Phase::project] - before[Phase::project]);

        // The correction does many slices in a row, with its caches warm.
        for (int repeat = 0; repeat < 3; ++repeat) {
            const double before_correction = timers.elapsed();
            problem.correct(end, no_change);
            static_cast<void>(problem.distance(start, end));
            const double before_coarse = timers.elapsed();
            problem.coarse(1, start, end);
            best.fluid = std::min(best.fluid, timers.elapsed() - before_coarse);
            best.correct = std::min(best.correct, before_coarse - before_correction);
        }
    }
    return best;
}

double steps_per_slice(const Settings& settings) {
    const field::Force force = setup::make_force(settings, setup::make_grid(settings.space));
    const StepRule steps = setup::step_rule(settings);
    const ModelSettings& model = settings.model;
    field::Field field = force.initial();
    double rate = HUGE_VAL;
    if (model.poisson.enabled || model.is_diffusive()) {
        const std::vector<Moments> cells = setup::initial_moments(settings);
        force.update(field, settings.time.start, cells);
        for (const Moments& cell : cells) rate = std::min(rate, model.rate(cell.mass, 1));
    }
    const int samples = settings.output.samples;
    return samples * count_steps((settings.time.boundary(1) - settings.time.start) / samples,
                                 model.is_diffusive()
                                     ? steps.diffusive_limit(field, model.knudsen, rate)
                                     : steps.kinetic_limit(field));
}

Settings fastest_serial(Settings settings) {
    settings.mode = Mode::kinetic;
    settings.velocity.layout = LayoutChoice::automatic;
    return settings;
}

bool serial_run_reduces(const Settings& settings) {
    return setup::needs_full_layout(settings) &&
           !setup::needs_full_layout(fastest_serial(settings));
}

SliceCost measure_slice(const Settings& settings, double seconds) {
    constexpr double sample_bytes = 2e8;  // well beyond any cache
    const int all_cells = settings.space.cells();
    const double all_steps = steps_per_slice(settings);
    const double slab_bytes = setup::slab_bytes(settings);
    const auto time_sample = [&](int cells, double steps, double budget) {
        return time_slice(sample_of(settings, cells, steps, all_steps), grid::alone(), wall_seconds,
                          budget);
    };
    const int few_cells = fewest_timed_cells(settings);
    const double update = time_sample(few_cells, 1, 0).kinetic / few_cells;

    const double updates = seconds / 3 / update;
    const double most_cells = std::min({1.0 * all_cells, sample_bytes / slab_bytes, updates});
    const int cells = std::max(few_cells, static_cast<int>(most_cells));
    const double steps = std::clamp(std::floor(updates / cells), 1.0, std::min(all_steps, 1e6));

    const SliceCost sample = time_sample(cells, steps, seconds);
    const double wider = static_cast<double>(all_cells) / corner_of(settings.space, cells).cells();
    const double longer = all_steps / steps;
    return {wider * sample.lift, wider * longer * sample.kinetic,
            wider * settings.output.samples * sample.project, wider * longer * sample.fluid,
            wider * sample.correct};
}

double measure_serial_run(const Settings& settings, double seconds) {
    const SliceCost cost = measure_slice(fastest_serial(settings), seconds);
    return settings.time.slices * (cost.kinetic + cost.project);
}

int useful_cores(const Settings& settings, double step_seconds, int cores) {
    constexpr double least_seconds = 2e-5;
    return static_cast<int>(std::max(
        1.0, std::min({1.0 * cores, 1.0 * settings.space.cells(), step_seconds / least_seconds})));
}

double CostModel::first_guess() const {
    const drivers::Partition partition(slices_, 1, ranks_, least_per_rank_);
    return (overlaps_ ? partition.slices_of(0).size() : slices_) * cost_.fluid;
}

double CostModel::iteration(int k) const {
    const drivers::Partition partition(slices_, k, ranks_, least_per_rank_);
    return partition.slices_of(0).size() *
               (cost_.lift + cost_.kinetic + cost_.project + cost_.fluid) +
           partition.all().size() * cost_.fluid;
}

double CostModel::total(int iterations) const {
    double sum = first_guess();
    for (int k = 1; k <= iterations; ++k) sum += iteration(k);
    return sum;
}

double CostModel::whole_run(double setup, int windows, int iterations) const {
    return setup + windows * total(iterations);
}

int CostModel::break_even(double setup, int windows, double serial_run) const {
    double total = first_guess();
    for (int k = 1; k <= slices_; ++k) {
        total += iteration(k);
        if (setup + windows * total > serial_run) return k - 1;
    }
    return slices_;
}

int fewest_iterations(const Settings& settings) {
    const int most = setup::most_iterations(settings);
    return settings.parareal.tolerance == 0 ? most : std::min(most, 2);
}

bool parareal_cannot_win(const Settings& settings, int time_ranks) {
    const int window = setup::window_slices(settings);
    const CostModel in_slices(window, time_ranks, settings.parareal.min_slices_per_rank,
                              {.kinetic = 1});
    return in_slices.total(fewest_iterations(settings)) >= window;
}

}  // namespace parakin::advice
