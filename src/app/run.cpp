#include "parakin/app/run.hpp"

#include <fmt/format.h>

#include <cmath>

#include "app/host.hpp"
#include "app/job.hpp"
#include "app/launch.hpp"
#include "app/machine.hpp"
#include "core/threads.hpp"
#include "output/saved_start.hpp"
#include "parakin/core/error.hpp"
#include "parakin/input/input.hpp"
#include "setup/space.hpp"

namespace parakin {
namespace {

using app::Console;
using parallel::Communicator;

// A program's own coarse model, with a warning if it returns a value that is not finite. Parareal
// works round such a value, so the run would otherwise just be slow.
class WatchedModel final : public CoarseModel {
public:
    WatchedModel(const CoarseModel& model, const setup::Case& run, Console& console)
        : model_(model), case_(run), console_(console) {}

    [[nodiscard]] std::optional<Failure> advance(std::span<Moments> cells, double start,
                                                 double end) const override {
        const std::optional<Failure> failure = model_.advance(cells, start, end);
        for (int cell = 0; !failure && !has_warned_ && cell < std::ssize(cells); ++cell) {
            const auto& [mass, momentum, energy] = cells[cell];
            if (std::isfinite(mass + momentum[0] + momentum[1] + momentum[2] + energy)) continue;
            if (case_.grid().solid(cell) != 0) continue;  // whatever a body holds is dropped
            console_.warn(fmt::format(
                "the program's own coarse model returned NaN or infinity at {}, on its way from "
                "t = {:g} to {:g}. Parareal takes no correction from such a slice, and so needs "
                "more iterations",
                setup::describe_place(case_.settings.space, case_.grid().centre(cell, 0)), start,
                end));
            has_warned_ = true;
        }
        return failure;
    }

private:
    const CoarseModel& model_;
    const setup::Case& case_;
    Console& console_;
    mutable bool has_warned_ = false;
};

// The memory is checked before a job exists, since its parts look at every cell as they are built.
Result run_on_all(const setup::Case& run, RunOptions options, const app::Host& host,
                  const Communicator& ranks, setup::Split split, Console& console) {
    app::choose_threads(ranks);
    if (host.threads > 0) set_thread_count(host.threads);
    app::check_memory(run, ranks, split, host.memory != nullptr);

    // In mode: fluid, a value that is not finite ends the run with an error of its own.
    std::optional<WatchedModel> watched;
    if (options.coarse_model != nullptr && run.settings.is_parallel_in_time())
        options.coarse_model = &watched.emplace(*options.coarse_model, run, console);
    return app::run_job(run, options, host, ranks, split, console);
}

// The first ranks work, while the others sleep and then share the outcome.
Result run_on_some(const setup::Case& run, const RunOptions& options, const app::Host& host,
                   const Communicator& ranks, setup::Split split, Console& console) {
    Result result;
    ranks.on_first(split.ranks(), [&](const Communicator& workers) {
        result = run_on_all(run, options, host, workers, split, console);
    });
    if (host.memory != nullptr) output::broadcast(*host.memory, ranks);
    result.status =
        static_cast<Status>(ranks.maximum(ranks.is_root() ? static_cast<int>(result.status) : 0));
    result.advanced = static_cast<int>(ranks.maximum(result.advanced));
    return result;
}

void make_way_for_own_model(Settings& settings) {
    if (settings.is_parallel_in_time() && settings.parareal.coarse == CoarseKind::kinetic) {
        throw InputError(settings.source.locate("parareal.coarse") +
                         ": the program supplies its own coarse model, which works on moments; use "
                         "fluid or auto");
    }
    settings.parareal.coarse = CoarseKind::fluid;
}

}  // namespace

Result run(const Settings& given, const RunOptions& options) {
    return app::run(given, options, {app::world()});
}

Result app::run(Settings settings, const RunOptions& options, const Host& host) {
    const auto ranks = parallel::OwnedCommunicator::duplicate(host.ranks);
    Console console(ranks.is_root(), options.quiet, host.listener);
    if (options.coarse_model != nullptr) make_way_for_own_model(settings);
    ranks.on_root([&] { check_settings(settings); });
    const setup::Split split = setup::choose_split(settings, ranks.size());
    setup::SavedStarts saved;
    ranks.together([&] {
        if (ranks.rank() < split.space)
            saved = output::open_saved_starts(settings);  // the master group
    });
    const setup::Case run(std::move(settings), std::move(saved));
    if (split.ranks() == ranks.size()) return run_on_all(run, options, host, ranks, split, console);
    return run_on_some(run, options, host, ranks, split, console);
}

}  // namespace parakin
