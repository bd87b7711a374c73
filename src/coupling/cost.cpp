#include "parakin/coupling/cost.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "parakin/core/error.hpp"
#include "parakin/core/time_step.hpp"
#include "parakin/coupling/initial.hpp"
#include "parakin/coupling/multiscale.hpp"
#include "parakin/field/force.hpp"
#include "parakin/fluid/registry.hpp"

namespace parakin::coupling {
namespace {

// A run of one slice with `steps` steps, on the first `cells` cells.
Settings sample_of(Settings settings, int cells, double steps, double all_steps) {
    Axis& axis = settings.space.axis;
    axis = {axis.lower, axis.lower + cells * axis.width(), cells};
    settings.time = {settings.time.boundary(1) * steps / all_steps, 1, static_cast<int>(steps)};
    if (kinetic::needs_full_layout(settings)) settings.velocity.layout = LayoutChoice::full;
    settings.output.distribution.clear();
    if (settings.mode == Mode::kinetic) settings.parareal.matching = false;
    settings.mode = Mode::parareal;
    return settings;
}

// The median would do as well on a quiet machine; the least is steadier on a busy one.
SliceCost time_sample(const Settings& settings, double seconds) {
    constexpr double never = std::numeric_limits<double>::infinity();
    const auto coarse = fluid::make_coarse_model(settings);
    Timers timers;
    Multiscale problem(settings, *coarse, timers);
    problem.reserve(1);
    std::vector<double> start(problem.state_size());
    std::vector<double> end(start.size());
    const std::vector<double> no_change(start.size());
    problem.initialise(start);

    SliceCost best{never, never, never, never, never};
    const double begun = timers.elapsed();
    for (int trial = 0; trial < 3 && (trial == 0 || timers.elapsed() - begun < seconds); ++trial) {
        const Timers before = timers;
        if (const auto failure = problem.fine(1, false, start, end).failure)
            throw RunError(*failure);
        best.lift = std::min(best.lift, timers[Phase::lift] - before[Phase::lift]);
        best.kinetic = std::min(best.kinetic, timers[Phase::kinetic] - before[Phase::kinetic]);
        best.project = std::min(best.project, timers[Phase::project] - before[Phase::project]);

        const double before_correction = timers.elapsed();
        problem.correct(end, no_change);
        static_cast<void>(problem.distance(start, end));
        const double before_coarse = timers.elapsed();
        problem.coarse(1, start, end);
        best.fluid = std::min(best.fluid, timers.elapsed() - before_coarse);
        best.correct = std::min(best.correct, before_coarse - before_correction);
    }
    return best;
}

}  // namespace

double steps_per_slice(const Settings& settings) {
    const field::Force force(settings);
    const ModelSettings& model = settings.model;
    field::Field field = force.initial();
    double rate = HUGE_VAL;
    if (model.poisson.enabled || model.is_diffusive()) {
        const std::vector<Moments> cells = initial_moments(settings);
        force.update(field, 0, cells);
        for (const Moments& cell : cells) rate = std::min(rate, model.rate(cell.mass, 1));
    }
    return count_steps(settings.time.boundary(1),
                       model.is_diffusive()
                           ? diffusive_step_limit(settings, field, model.knudsen, rate)
                           : kinetic_step_limit(settings, field));
}

SliceCost measure_slice(const Settings& settings, double seconds) {
    constexpr double sample_bytes = 2e8;  // well beyond any cache
    const int all_cells = settings.space.axis.cells;
    const double all_steps = steps_per_slice(settings);
    const double slab_bytes = kinetic::slab_bytes(settings);
    const int few_cells = std::min(all_cells, 2 * thread_count());
    const double update =
        time_sample(sample_of(settings, few_cells, 1, all_steps), 0).kinetic / few_cells;

    const double updates = seconds / 3 / update;
    const double most_cells =
        std::min<double>(all_cells, std::min(sample_bytes / slab_bytes, updates));
    const int cells = std::max(few_cells, static_cast<int>(most_cells));
    const double steps = std::clamp(std::floor(updates / cells), 1.0, std::min(all_steps, 1e6));

    const SliceCost sample = time_sample(sample_of(settings, cells, steps, all_steps), seconds);
    const double wider = static_cast<double>(all_cells) / cells;
    const double longer = all_steps / steps;
    return {wider * sample.lift, wider * longer * sample.kinetic, wider * sample.project,
            wider * longer * sample.fluid, wider * sample.correct};
}

CostModel::CostModel(const Settings& settings, int ranks, const SliceCost& cost)
    : slices_(settings.time.slices),
      ranks_(ranks),
      least_per_rank_(settings.parareal.min_slices_per_rank),
      cost_(cost) {}

double CostModel::iteration(int k) const {
    const parareal::Partition partition(slices_, k, ranks_, least_per_rank_);
    return partition.slices_of(0).size() *
               (cost_.lift + cost_.kinetic + cost_.project + cost_.fluid) +
           partition.all().size() * cost_.fluid;
}

int CostModel::break_even() const {
    double total = first_guess();
    for (int k = 1; k <= slices_; ++k) {
        total += iteration(k);
        if (total > kinetic_run()) return k - 1;
    }
    return slices_;
}

}  // namespace parakin::coupling
