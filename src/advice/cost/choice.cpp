#include "advice/cost/choice.hpp"

#include <algorithm>
#include <cmath>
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
          slice_(measure_slice(case_, seconds_to_measure)),
          setup_(measure_setup(case_, seconds_to_measure)),
          steps_(steps_per_slice(case_)) {}

    // Searches all splits, slices and windows. Nothing, if no way takes less than `limit`.
    std::optional<Choice> fastest_within(double limit) {
        limit_ = limit;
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
        SliceCost alone = slice_;
        alone.kinetic *= shorter;
        alone.fluid *= shorter;
        const CostModel model(window, split.time, parareal.min_slices_per_rank,
                              on_ranks(case_, alone, shorter * steps_, split),
                              case_.methods.kinetic_coarse);
        if (model.whole_run(setup_.tables, windows, 1) >= limit_) return std::nullopt;

        if (!trial_) trial_.emplace(case_, slice_.kinetic / steps_ / settings_.space.cells());
        // Many windows have a tighter tolerance each.
        const int iterations = std::min({window, parareal.max_iterations.value_or(window),
                                         trial_->iterations(window) + (windows > 3 ? 1 : 0)});
        if (model.whole_run(setup_.tables, windows, iterations) >= limit_) return std::nullopt;

        Choice choice{settings_, split, 1, iterations};
        choice.settings.space.ranks = split.space;
        choice.settings.time.slices = slices;
        if (windows > 1) choice.settings.parareal.window = window;
        choice.bytes = memory(case_, choice);
        choice.setup = setup_.seconds(largest_part(settings_, split), choice.bytes);
        choice.seconds = model.whole_run(choice.setup, windows, iterations);
        if (choice.seconds >= limit_) return std::nullopt;
        return choice;
    }

    const setup::Case& case_;
    const Settings& settings_ = case_.settings;
    Machine machine_;
    SliceCost slice_;
    SetupCost setup_;
    double steps_;                   ///< of a given slice
    std::optional<TrialRun> trial_;  ///< made only if some way could win
    std::optional<Choice> best_;
    double limit_ = HUGE_VAL;  ///< the seconds that a way must beat
};

// Parareal that converges to the answer of a serial run. The kinetic coarse model pays only where
// it has fewer rows than f.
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
    if (is_bound_to_iteration(run)) {
        choices.best = Search(run, machine).fastest_split();
    } else if (machine.cores > 1) {
        choices.best = Search(converging_parareal(run), machine)
                           .fastest_within(serial.seconds / least_unsure_gain)
                           .value_or(serial);
    }
    return choices;
}

}  // namespace parakin::advice
