#include "plan/choice.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>
#include <vector>

#include "core/threads.hpp"
#include "plan/footprint.hpp"
#include "plan/network.hpp"
#include "plan/probe.hpp"
#include "setup/coarse.hpp"
#include "setup/propagator.hpp"

namespace parakin::plan {
namespace {

constexpr double seconds_to_measure = 1;
// What further cores must gain, and what a way must whose time is less sure.
constexpr double least_gain = 1.03;
constexpr double least_unsure_gain = 1.1;

// From 1 to `most`, in steps of a few percent.
std::vector<int> counts_up_to(int most) {
    std::vector<int> counts;
    for (int count = most; count > 0; count -= 1 + count / 16) counts.push_back(count);
    std::ranges::reverse(counts);
    return counts;
}

// For each size of the largest block, the fewest ranks. They rise.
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

double memory(const Choice& choice) {
    return Footprint(choice.settings).memory(0, choice.split, choice.threads);
}

Choice fastest_in_space(Settings settings, const Machine& machine) {
    settings.space.ranks.reset();
    settings.space.ranks_y.reset();
    set_thread_count(1);
    const SliceCost alone = measure_slice(settings, seconds_to_measure);
    const double steps = steps_per_slice(settings);
    const auto whole_run = [&](const SliceCost& cost) {
        return settings.time.slices *
               (settings.mode == Mode::fluid ? cost.fluid : cost.kinetic + cost.project);
    };
    Choice best{settings, {}, 1, 0, whole_run(alone)};
    for (const int ranks : space_splits(settings, machine.cores)) {
        const double seconds = whole_run(on_ranks(settings, alone, steps, {ranks, 1}));
        if (least_gain * seconds < best.seconds) best = {settings, {ranks, 1}, 1, 0, seconds};
    }
    // A short sample flatters threads, so ranks win a tie.
    if (const int threads = best.split.space; 1 < threads && threads <= machine.node_cores) {
        set_thread_count(threads);
        const double seconds = whole_run(measure_slice(settings, seconds_to_measure));
        if (least_unsure_gain * seconds < best.seconds) best = {settings, {}, threads, 0, seconds};
        set_thread_count(1);
    }
    best.bytes = memory(best);
    return best;
}

// The ways to run parareal with one coarse model.
class Search {
public:
    Search(Settings settings, const Machine& machine)
        : settings_(std::move(settings)),
          machine_(machine),
          slice_(measure_slice(settings_, seconds_to_measure)),
          steps_(steps_per_slice(settings_)) {
        Settings whole = settings_;
        whole.time.slices = 1;
        all_steps_ = steps_per_slice(whole);
    }

    // Replaces `best` by any that takes less than `limit`.
    void improve(Choice& best, double limit) {
        for (const int space : space_splits(settings_, machine_.cores / 2)) {
            const int groups = machine_.cores / space;
            const auto most = static_cast<int>(std::min<double>(groups, all_steps_));
            for (const int time : counts_up_to(most)) {
                for (const bool chained : {false, true}) {
                    const auto choice = attempt({space, time}, chained, limit);
                    if (!choice) continue;
                    best = *choice;
                    limit = best.seconds / least_gain;
                }
            }
        }
    }

private:
    // The ranks in time divide them, unless the times of a saved f must stay.
    [[nodiscard]] int slices_for(int ranks) const {
        const int given = settings_.time.slices;
        const bool free =
            settings_.output.distribution.empty() && settings_.output.marginal.empty();
        return free ? ((given - 1) / ranks + 1) * ranks : std::max(1, ranks / given) * given;
    }

    std::optional<Choice> attempt(setup::Split split, bool chained, double limit) {
        const int slices = slices_for(split.time);
        if (split.time == 1 || (chained && (slices <= split.time || settings_.output.iterates)))
            return std::nullopt;
        const int windows = chained ? (slices - 1) / split.time + 1 : 1;
        const int samples = settings_.output.samples;
        const double steps = samples * std::ceil(all_steps_ / slices / samples);
        SliceCost alone = slice_;
        alone.kinetic *= steps / steps_;
        alone.fluid *= steps / steps_;
        const int window = chained ? split.time : slices;
        const CostModel model(window, split.time, 1, on_ranks(settings_, alone, steps, split),
                              setup::has_kinetic_coarse(settings_));
        if (windows * model.total(1) >= limit) return std::nullopt;

        if (!probe_) probe_.emplace(settings_, slice_.kinetic / steps_ / settings_.space.cells());
        // Many windows have a tighter tolerance each.
        const int iterations = std::min(window, probe_->iterations(window) + (windows > 3 ? 1 : 0));
        const double seconds = windows * model.total(iterations);
        if (seconds >= limit) return std::nullopt;

        Choice choice{settings_, split, 1, iterations, seconds};
        choice.settings.space.ranks = split.space;
        choice.settings.time.slices = slices;
        if (chained) choice.settings.parareal.window = window;
        choice.bytes = memory(choice);
        if (choice.bytes > machine_.bytes_per_core) return std::nullopt;
        return choice;
    }

    Settings settings_;
    Machine machine_;
    SliceCost slice_;
    double steps_;  ///< of that slice
    double all_steps_;
    std::optional<Probe> probe_;  ///< made only if some way could win
};

}  // namespace

// The fluid mode solves another equation, so it stays. The kinetic coarse model pays only where it
// has fewer rows than f.
Choices fastest_use(const Settings& settings, const Machine& machine) {
    const bool is_fluid = settings.mode == Mode::fluid;
    const Choice serial = fastest_in_space(is_fluid ? settings : fastest_serial(settings), machine);
    Choices choices{serial, serial};
    if (is_fluid || machine.cores == 1) return choices;

    Settings parallel = serial.settings;
    parallel.mode = Mode::parareal;
    parallel.parareal = {.tolerance = settings.parareal.tolerance, .max_iterations = {}};
    const bool sums = setup::needs_full_layout(parallel) && !settings.model.is_diffusive();
    parallel.parareal.coarse = sums ? CoarseKind::kinetic : CoarseKind::fluid;
    Search(parallel, machine).improve(choices.best, serial.seconds / least_unsure_gain);
    return choices;
}

}  // namespace parakin::plan
