#include "advice/cost/cost.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/time_step.hpp"
#include "drivers/parareal/partition.hpp"
#include "drivers/parareal/relayed.hpp"
#include "drivers/slices.hpp"
#include "kinetic/steppers/holding.hpp"
#include "parakin/core/error.hpp"
#include "setup/coarse.hpp"
#include "setup/ends.hpp"
#include "setup/initial.hpp"
#include "setup/model.hpp"
#include "setup/propagator.hpp"
#include "setup/simulation.hpp"

namespace parakin::advice {
namespace {

// A run of one slice with `steps` steps, on about `cells` cells.
setup::Case sample_of(const setup::Case& run, int cells, double steps, double all_steps) {
    Settings settings = run.settings;
    settings.space = corner_of(settings.space, cells);
    TimeSettings& time = settings.time;
    time = {time.start + time.duration() / time.slices * steps / all_steps, 1,
            static_cast<int>(steps), time.start};
    if (run.methods.full_layout) settings.velocity.layout = LayoutChoice::full;
    settings.output = {};
    settings.kinetic.integral_every = 1;
    if (settings.mode == Mode::kinetic) settings.parareal.matching = false;
    if (!settings.is_parallel_in_time()) settings.parareal.coarse = CoarseKind::fluid;
    settings.mode = Mode::parareal;
    return run.with(std::move(settings));
}

// The least seconds of G on a slice, and of the rest of that slice's correction. A
// correction does many slices in a row, with its caches warm.
void time_correction(const std::function<void()>& coarse, const std::function<void()>& rest,
                     const Timers& timers, SliceCost& best) {
    for (int repeat = 0; repeat < 3; ++repeat) {
        const double before_coarse = timers.elapsed();
        coarse();
        const double before_rest = timers.elapsed();
        rest();
        best.fluid = std::min(best.fluid, before_rest - before_coarse);
        best.correct = std::min(best.correct, timers.elapsed() - before_rest);
    }
}

// G crosses the given slice, since in the first it takes many more true integrals than in others.
void time_relay(setup::Model& model, int slice, drivers::State state, const Timers& timers,
                SliceCost& best) {
    drivers::Corrector& corrector = *model.corrector();
    drivers::run_start(model.problem(), state);
    const Buffer& start = model.problem().stores().front()->at(0);
    Buffer coarse(start.size()), memory(corrector.memory().item_size());
    const auto correct = [&] {
        static_cast<void>(corrector.distance(start, start));
        corrector.correct({start, start, start, start}, memory, coarse);
        corrector.read_state(coarse, state);
    };
    time_correction([&] { corrector.advance(slice, start, coarse); }, correct, timers, best);
}

// The part of a run's integrals that are true ones, if each is held for up to `every` steps.
double share_of_integrals(const setup::Case& run, int every) {
    const Settings& settings = run.settings;
    const double stretches = 1.0 * settings.time.slices * settings.output.samples;
    const double steps = steps_per_slice(run) / settings.output.samples;
    double taken = 0, step = 0;
    for (int hold = 1; hold < std::min<double>(every, steps) && step < stretches * steps; ++taken) {
        hold = kinetic::steps_to_hold(step, every);
        step = std::min(step + hold, (std::floor(step / steps) + 1) * steps);
    }
    taken += (stretches - step / steps) * std::ceil(steps / every);
    return taken / (stretches * steps * settings.kinetic.order * settings.kinetic.order);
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
    // A corner of graded cells keeps their kernels, with a spacing that suits any count and any
    // ends.
    for (int a = 0; a < space.dimensions(); ++a) {
        if (!space.is_graded(a)) continue;
        space.spacing[a] =
            Formula("nearly 1", [](const Variables& at) { return 1 + 1e-6 * std::sin(at.x); });
    }
    space.solids.clear();
    space.earlier_parts = {};
    return space;
}

int fewest_timed_cells(const Settings& settings) {
    return std::min(settings.space.cells(), (settings.space.y ? 9 : 2) * thread_count());
}

// The median would do as well on a quiet machine; the least is steadier on a busy one.
SliceCost time_slice(const setup::Case& run, grid::Group& group, Timers::Clock clock,
                     double seconds) {
    constexpr double never = std::numeric_limits<double>::infinity();
    Timers timers(clock);
    setup::Model model(run, group, timers);
    coupling::TwoScales& problem = model.problem();
    problem.reserve(1);
    std::vector<double> start(problem.state_size());
    std::vector<double> end(start.size());
    const std::vector<double> no_change(start.size());
    drivers::run_start(problem, start);

    const bool relays = model.corrector() != nullptr;
    SliceCost best{never, never, never, never, never};
    const double begun = timers.elapsed();
    for (int trial = 0;
         trial < 3 && (trial == 0 || model.grid().maximum(timers.elapsed() - begun) < seconds);
         ++trial) {
        const SliceCost before{timers[Phase::lift], timers[Phase::kinetic], timers[Phase::project]};
        if (const auto failure = drivers::run_slice(problem, 1, relays, start, end).failure)
            throw RunError(*failure);
        best.lift = std::min(best.lift, timers[Phase::lift] - before.lift);
        best.kinetic = std::min(best.kinetic, timers[Phase::kinetic] - before.kinetic);
        best.project = std::min(best.project, timers[Phase::project] - before.project);

        const auto correct = [&] {
            problem.correct(end, no_change);
            static_cast<void>(problem.distance(start, end));
        };
        if (relays) {
            time_relay(model, run.methods.window, start, timers, best);
        } else {
            time_correction([&] { problem.coarse(1, start, end); }, correct, timers, best);
        }
    }
    return best;
}

double steps_per_slice(const setup::Case& run) {
    const ModelSettings& model = run.settings.model;
    const bool needs_gas = model.poisson.enabled || model.is_diffusive();
    return steps_per_slice(run, needs_gas ? setup::initial_moments(run) : std::vector<Moments>());
}

double steps_per_slice(const setup::Case& run, std::span<const Moments> initial) {
    const Settings& settings = run.settings;
    if (!settings.follows_time()) return 0;
    const field::Force force = setup::make_force(run, run.grid());
    const StepRule steps = setup::step_rule(settings);
    const ModelSettings& model = settings.model;
    field::Field field = force.initial();
    double rate = HUGE_VAL;
    if (model.poisson.enabled || model.is_diffusive()) {
        force.update(field, settings.time.start, initial);
        const Gas gas = setup::gas_of(model);
        for (const Moments& cell : initial) rate = std::min(rate, gas.rate(cell.mass, 1));
    }
    const int samples = settings.output.samples;
    return samples * count_steps((settings.time.boundary(1) - settings.time.start) / samples,
                                 model.is_diffusive()
                                     ? steps.diffusive_limit(field, model.knudsen, rate)
                                     : steps.kinetic_limit(field));
}

setup::Case fastest_serial(const setup::Case& run) {
    Settings settings = run.settings;
    settings.mode = Mode::kinetic;
    settings.velocity.layout = LayoutChoice::automatic;
    return run.with(std::move(settings));
}

bool serial_run_reduces(const setup::Case& run) {
    return run.methods.full_layout && !fastest_serial(run).methods.full_layout;
}

SliceCost measure_plain_slice(const setup::Case& run, double seconds) {
    const Settings& settings = run.settings;
    constexpr double sample_bytes = 2e8;  // well beyond any cache
    const int all_cells = settings.space.cells();
    const double all_steps = steps_per_slice(run);
    const double slab_bytes = setup::slab_bytes(run);
    const auto time_sample = [&](int cells, double steps, double budget) {
        return time_slice(sample_of(run, cells, steps, all_steps), grid::alone(), wall_seconds,
                          budget);
    };
    const int few_cells = fewest_timed_cells(settings);
    const double update = time_sample(few_cells, 1, 0).kinetic / few_cells;

    const double updates = seconds / 3 / update;
    const double most_cells = std::min({1.0 * all_cells, sample_bytes / slab_bytes, updates});
    const int cells = std::max(few_cells, static_cast<int>(most_cells));
    double steps = std::clamp(std::floor(updates / cells), 1.0, std::min(all_steps, 1e6));
    while (setup::coarse_integral_every(sample_of(run, cells, steps, all_steps)) && steps > 1)
        steps = std::floor(steps / 2);  // until G takes no true integral

    const SliceCost sample = time_sample(cells, steps, seconds);
    const double wider = static_cast<double>(all_cells) / corner_of(settings.space, cells).cells();
    const double longer = all_steps / steps;
    return {wider * sample.lift, wider * longer * sample.kinetic,
            wider * settings.output.samples * sample.project, wider * longer * sample.fluid,
            wider * sample.correct};
}

double linearised_slice_seconds(const setup::Case& run, double seconds) {
    Settings settings = run.settings;
    settings.mode = Mode::kinetic;
    settings.model.collisions = CollisionKind::linearised_boltzmann;
    settings.velocity.layout = LayoutChoice::full;
    return measure_plain_slice(run.with(std::move(settings)), seconds).kinetic;
}

double held_slice_seconds(const setup::Case& run, int every, double with_all, double with_none) {
    return with_none + share_of_integrals(run, every) * with_all;
}

SliceCost with_held_integrals(const setup::Case& run, SliceCost plain, double linearised) {
    SliceCost cost = plain;
    if (const int every = run.methods.integral_every; every > 1)
        cost.kinetic = held_slice_seconds(run, every, plain.kinetic, linearised);
    if (const auto every = setup::coarse_integral_every(run); every && run.methods.kinetic_coarse)
        cost.fluid = held_slice_seconds(run, *every, plain.kinetic, plain.fluid);
    return cost;
}

SliceCost measure_slice(const setup::Case& run, double seconds) {
    const bool holds = run.methods.integral_every > 1;
    return with_held_integrals(run, measure_plain_slice(run, seconds),
                               holds ? linearised_slice_seconds(run, seconds / 3) : 0);
}

double CostModel::first_guess() const { return slices_ * cost_.fluid; }

// A relay keeps the shares of its first iteration, and is at most a few iterations deep.
double CostModel::iteration(int k) const {
    const drivers::Partition partition(slices_, relays_ ? 1 : k, ranks_, least_per_rank_);
    const int open = slices_ - k + 1;
    const double own = std::min(partition.slices_of(0).size(), open) *
                       (cost_.lift + cost_.kinetic + cost_.project + cost_.fluid);
    if (!relays_) return own + open * cost_.fluid;
    return k <= drivers::relay_lead ? own : std::max(own, open * cost_.fluid / drivers::relay_lead);
}

double CostModel::first_step() const { return iteration(1) + (relays_ ? first_guess() : 0); }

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

int fewest_iterations(const setup::Case& run) {
    const int most = run.methods.most_iterations;
    if (run.settings.parareal.tolerance == 0) return most;
    return std::min(most, run.methods.kinetic_coarse ? 1 : 2);
}

bool parareal_cannot_win(const setup::Case& run, int time_ranks) {
    const int window = run.methods.window;
    const CostModel in_slices(window, time_ranks, run.settings.parareal.min_slices_per_rank,
                              {.kinetic = 1});
    return in_slices.total(fewest_iterations(run)) >= window;
}

}  // namespace parakin::advice
