#include "parakin/app/run.hpp"

#include <exception>
#include <limits>

#include "app/host.hpp"
#include "app/job.hpp"
#include "app/machine.hpp"
#include "app/watched_model.hpp"
#include "app/world.hpp"
#include "core/threads.hpp"
#include "output/saved_start.hpp"
#include "parakin/core/error.hpp"
#include "parakin/input/input.hpp"

namespace parakin {
namespace {

using parallel::Communicator;

// The memory is checked before a job exists, since its parts look at every cell as they are built.
Result run_job(const Settings& settings, RunOptions options, const app::Host& host,
               const Communicator& ranks, setup::Split split, app::Console& console) {
    app::choose_threads(ranks);
    if (host.threads > 0) set_thread_count(host.threads);
    app::check_memory(settings, ranks, split, host.memory != nullptr);

    // In mode: fluid, a value that is not finite ends the run with an error of its own.
    std::optional<app::WatchedModel> watched;
    if (options.coarse_model != nullptr && settings.mode == Mode::parareal)
        options.coarse_model = &watched.emplace(*options.coarse_model, settings.space, console);
    return app::Job(settings, options, host, ranks, split, console).run();
}

// The first ranks work, while the others sleep and then share the outcome.
Result run_on_some(const Settings& settings, const RunOptions& options, const app::Host& host,
                   const Communicator& ranks, setup::Split split, app::Console& console) {
    const bool works = ranks.rank() < split.ranks();
    const auto workers = parallel::OwnedCommunicator::split(ranks, works ? 0 : 1);
    Result result;
    std::exception_ptr error;
    try {
        if (works) result = run_job(settings, options, host, workers, split, console);
    } catch (...) {
        error = std::current_exception();
    }
    static_cast<void>(ranks.wait_quietly(std::numeric_limits<double>::infinity()));
    ranks.together([&] {
        if (error) std::rethrow_exception(error);
    });

    if (host.memory != nullptr) output::broadcast(*host.memory, ranks);
    result.status =
        static_cast<Status>(ranks.maximum(ranks.is_root() ? static_cast<int>(result.status) : 0));
    result.advanced = static_cast<int>(ranks.maximum(result.advanced));
    return result;
}

void make_way_for_own_model(Settings& settings) {
    if (settings.mode == Mode::parareal && settings.parareal.coarse == CoarseKind::kinetic) {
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
    app::Console console(ranks.is_root(), options.quiet, host.listener);
    if (options.coarse_model != nullptr) make_way_for_own_model(settings);
    ranks.on_root([&] { check_settings(settings); });
    const setup::Split split = setup::choose_split(settings, ranks.size());
    ranks.together([&] {
        if (ranks.rank() < split.space) output::open_saved_starts(settings);  // the master group
    });
    if (split.ranks() == ranks.size())
        return run_job(settings, options, host, ranks, split, console);
    return run_on_some(settings, options, host, ranks, split, console);
}

}  // namespace parakin
