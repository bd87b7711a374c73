#include "advice/cost/choice.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "advice/cost/footprint.hpp"
#include "advice/cost/network.hpp"
#include "advice/cost/same_answer.hpp"
#include "advice/cost/setup_cost.hpp"
#include "advice/cost/steady_cost.hpp"
#include "advice/cost/trial_run.hpp"
#include "core/threads.hpp"

namespace parakin::advice {
namespace {

constexpr double seconds_to_measure = 1;
// The factor that further cores must gain, and the larger one for a way whose time is less sure.
constexpr double least_gain = 1.03;
constexpr double least_unsure_gain = 1.1;

// Counts from 1 to `most`, in steps of a few percent.
std::vector<int> counts_up_to(int most) {
    std::vector<int> counts;
    for (int count = most; count > 0; count -= 1 + count / 16) counts.push_back(count);
    std::ranges::reverse(counts);
    return counts;
}

// The counts of ranks in space worth trying, in rising order: for each size of the largest block,
// the fewest.
std::vector<int> space_splits(const Settings& settings, int cores) {
    const auto along = [&](int a, int most) {
        const int cells = a < settings.space.dimensions() ? settings.space.along(a).cells : 1;
        std::set<int> counts;
        for (const int ranks : counts_up_to(std::min(most, cells)))
            counts.insert((cells - 1) / share(cells, ranks, 0).size() + 1);
        return counts;
    };
    std::set<int> splits;
    const int most = std::min(cores, setup::most_space_ranks(settings));
    for (const int along_y : along(1, most)) {
        for (const int along_x : along(0, most / along_y)) splits.insert(along_x * along_y);
    }
    std::erase_if(splits, [&](int ranks) { return !setup::can_share_cells(settings, ranks); });
    return {splits.begin(), splits.end()};
}

double memory(const setup::Case& run, const Choice& choice) {
    return Footprint(run.with(choice.settings)).memory(0, choice.split, choice.threads);
}

// The ways to run parareal with one coarse model.
class Search {
public:
    Search(const setup::Case& run, const Machine& machine)
        : case_(run),
          machine_(machine),
          slice_(measure_plain_slice(case_, seconds_to_measure)),
          linearised_(run.methods.integral_every > 1
                          ? linearised_slice_seconds(run, seconds_to_measure)
                          : 0),
          setup_(measure_setup(case_, seconds_to_measure)),
          steps_(steps_per_slice(case_)) {}

    // Searches all splits, slices and windows. Nothing, if no way takes less than `limit` even
    // with the most iterations that it may need.
    std::optional<Choice> fastest_within(double limit) {
        limit_ = rival_ = limit;
        const std::vector<int> counts = equivalent_slice_counts(case_, machine_.cores);
        for (const int space : space_splits(settings_, machine_.cores / 2)) {
            for (const int time : counts_up_to(std::min(machine_.cores / space, counts.back()))) {
                for (const int slices : counts) {
                    if (time == 1 || slices < time) continue;
                    attempt({space, time}, slices, slices);
                    if (slices > time && !settings_.output.iterates)
                        attempt({space, time}, slices, time);
                }
            }
        }
        return best_;
    }

    // Searches the splits alone. One rank is the choice if no split fits the memory.
    Choice fastest_split() {
        const int slices = settings_.time.slices;
        const int window = case_.methods.window;
        for (const int space : space_splits(settings_, machine_.cores)) {
            for (const int time : counts_up_to(std::min(machine_.cores / space, window)))
                attempt({space, time}, slices, window);
        }
        return best_ ? *best_ : estimate({1, 1}, slices, window).value();
    }

    [[nodiscard]] bool lacks_trial() const { return trial_ && !trial_->has_run(); }

private:
    void attempt(setup::Split split, int slices, int window) {
        const auto choice = estimate(split, slices, window);
        if (!choice || choice->bytes > machine_.bytes_per_core) return;
        best_ = choice;
        limit_ = choice->seconds / least_gain;
    }

    // Nothing, if the way cannot take less than the limit.
    std::optional<Choice> estimate(setup::Split split, int slices, int window) {
        const PararealSettings& parareal = settings_.parareal;
        const int windows = (slices - 1) / window + 1;
        const double shorter = 1.0 * settings_.time.slices / slices;
        const CostModel model(window, split.time, parareal.min_slices_per_rank,
                              on_ranks(case_, slice_cost(slices, window), shorter * steps_, split),
                              case_.methods.kinetic_coarse);
        if (model.whole_run(setup_.parts, windows, 1) >= limit_) return std::nullopt;

        if (!trial_) {
            trial_.emplace(case_, slice_cost(settings_.time.slices, case_.methods.window).kinetic /
                                      steps_ / settings_.space.cells());
        }
        // Many windows have a tighter tolerance each.
        const auto allowed = [&](int count) {
            return std::min(
                {window, parareal.max_iterations.value_or(window), count + (windows > 3 ? 1 : 0)});
        };
        const IterationRange range = trial_->iterations(window);
        const int iterations = allowed(range.expected);
        if (model.whole_run(setup_.parts, windows, iterations) >= limit_) return std::nullopt;

        Choice choice{settings_, split, 1, iterations};
        choice.settings.space.ranks = split.space;
        choice.settings.time.slices = slices;
        if (windows > 1) choice.settings.parareal.window = window;
        choice.bytes = memory(case_, choice);
        choice.setup = setup_.seconds(largest_part(settings_, split), choice.bytes, split.ranks());
        choice.seconds = model.whole_run(choice.setup, windows, iterations);
        choice.iteration_range = {allowed(range.fewest), allowed(range.most)};
        for (int end = 0; end < 2; ++end)
            choice.seconds_range[end] =
                model.whole_run(choice.setup, windows, choice.iteration_range[end]);
        if (choice.seconds >= limit_ || choice.seconds_range[1] >= rival_) return std::nullopt;
        return choice;
    }

    // Of one of so many slices, on one rank. The integrals that G takes depend on the window too.
    const SliceCost& slice_cost(int slices, int window) {
        const auto [known, is_new] = slice_costs_.try_emplace({slices, window}, slice_);
        if (!is_new) return known->second;
        const double shorter = 1.0 * settings_.time.slices / slices;
        SliceCost& cost = known->second;
        cost.kinetic *= shorter;
        cost.fluid *= shorter;
        if (!case_.methods.kinetic_coarse && linearised_ == 0) return cost;
        Settings cut = settings_;
        cut.time.slices = slices;
        cut.parareal.window = window;
        return cost = with_held_integrals(case_.with(std::move(cut)), cost, shorter * linearised_);
    }

    const setup::Case& case_;
    const Settings& settings_ = case_.settings;
    Machine machine_;
    SliceCost slice_;
    double linearised_;  ///< the seconds of a given slice, if the run holds integrals
    SetupCost setup_;
    double steps_;                   ///< of a given slice
    std::optional<TrialRun> trial_;  ///< made only if some way could win
    std::optional<Choice> best_;
    double limit_ = HUGE_VAL;  ///< the seconds that a way must beat
    double rival_ = HUGE_VAL;  ///< and those that it must beat with its most iterations
    std::map<std::array<int, 2>, SliceCost> slice_costs_;
};

// Parareal that converges to the answer of a serial run. The kinetic coarse model is cheaper than F
// only in the full layout.
setup::Case converging_parareal(const setup::Case& run) {
    Settings settings = run.settings;
    settings.mode = Mode::parareal;
    settings.parareal = {.tolerance = settings.parareal.tolerance, .max_iterations = {}};
    const bool sums = run.methods.full_layout && !settings.model.is_diffusive();
    settings.parareal.coarse = sums ? CoarseKind::kinetic : CoarseKind::fluid;
    return run.with(std::move(settings));
}

// The master's solve is what makes further ranks useless.
Choice fastest_steady(const setup::Case& run, const Machine& machine) {
    const SteadyCost cost = measure_steady(run);
    Choice best{run.settings, {}, 1, cost.iterations, HUGE_VAL};
    for (const int ranks : space_splits(run.settings, machine.cores)) {
        const double part = largest_part(run.settings, {ranks, 1});
        if (least_gain * cost.whole_run(part) >= best.seconds) continue;
        best.split = {ranks, 1};
        best.seconds = cost.whole_run(part);
        best.setup = cost.setup(part);
    }
    best.bytes = memory(run, best);
    return best;
}

}  // namespace

std::optional<setup::Case> with_usual_hold(const setup::Case& run) {
    Settings settings = run.settings;
    if (settings.model.collisions != CollisionKind::boltzmann || run.methods.integral_every > 1 ||
        !settings.follows_time() || !settings.has_kinetic_solver())
        return std::nullopt;
    settings.mode = Mode::kinetic;
    settings.kinetic.integral_every = usual_hold;
    return run.with(std::move(settings));
}

Choice fastest_in_space(const setup::Case& run, const Machine& machine) {
    const Settings& settings = run.settings;
    set_thread_count(1);
    const SliceCost alone = measure_slice(run, seconds_to_measure);
    const SetupCost setup_cost = measure_setup(run, seconds_to_measure);
    const double steps = steps_per_slice(run);
    const auto choice = [&](const SliceCost& cost, int ranks, int threads) {
        // Threads share the cells of the set-up as ranks would.
        const double setup = setup_seconds(run, setup_cost, {ranks * threads, 1}, 1);
        const double slice =
            !settings.has_kinetic_solver() ? cost.fluid : cost.kinetic + cost.project;
        return Choice{settings, {ranks, 1}, threads, 0, setup + settings.time.slices * slice,
                      setup};
    };
    Choice best = choice(alone, 1, 1);
    for (const int ranks : space_splits(settings, machine.cores)) {
        const Choice split = choice(on_ranks(run, alone, steps, {ranks, 1}), ranks, 1);
        if (least_gain * split.seconds < best.seconds) best = split;
    }
    // A short sample flatters threads, so ranks win a tie.
    if (const int threads = best.split.space; 1 < threads && threads <= machine.node_cores) {
        set_thread_count(threads);
        const Choice threaded = choice(measure_slice(run, seconds_to_measure), 1, threads);
        if (least_unsure_gain * threaded.seconds < best.seconds) best = threaded;
        set_thread_count(1);
    }
    best.bytes = memory(run, best);
    return best;
}

// The fluid and the steady mode solve other problems, so they stay.
Choices fastest_use(const setup::Case& run, const Machine& machine) {
    const Settings& settings = run.settings;
    if (!settings.follows_time()) {
        const Choice steady = fastest_steady(run, machine);
        return {steady, steady};
    }
    const bool is_fluid = !settings.has_kinetic_solver();
    Settings in_order = settings;
    if (!is_fluid) in_order.mode = Mode::kinetic;
    const Choice serial = fastest_in_space(run.with(in_order), machine);
    Choices choices{serial, serial};
    if (is_fluid) return choices;

    if (serial_run_reduces(run)) choices.reduced = fastest_in_space(fastest_serial(run), machine);
    if (const auto held = with_usual_hold(run)) choices.held = fastest_in_space(*held, machine);
    if (is_bound_to_iteration(run)) {
        choices.best = Search(run, machine).fastest_split();
    } else if (machine.cores > 1) {
        const setup::Case iterated = converging_parareal(run);
        Search search(iterated, machine);
        choices.best = search.fastest_within(serial.seconds / least_unsure_gain).value_or(serial);
        choices.lacks_trial = search.lacks_trial();
    }
    return choices;
}

}  // namespace parakin::advice
