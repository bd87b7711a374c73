#include "parakin/app/run.hpp"

#include <exception>
#include <limits>

#include "parakin/app/job.hpp"
#include "parakin/app/world.hpp"
#include "parakin/input/input.hpp"
#include "parakin/output/saved_start.hpp"

namespace parakin {
namespace {

using comm::Communicator;

// The root works alone, while the others sleep and then share its outcome.
Result run_on_root(const Settings& settings, const RunOptions& options, const Communicator& ranks,
                   app::Console& console) {
    Result result;
    std::exception_ptr error;
    try {
        if (ranks.is_root())
            result = app::Job(settings, options, Communicator(MPI_COMM_SELF), console).run();
    } catch (...) {
        error = std::current_exception();
    }
    static_cast<void>(ranks.wait_quietly(std::numeric_limits<double>::infinity()));
    ranks.together([&] {
        if (error) std::rethrow_exception(error);
    });
    result.status =
        static_cast<Status>(ranks.maximum(ranks.is_root() ? static_cast<int>(result.status) : 0));
    return result;
}

}  // namespace

Result run(const Settings& given, const RunOptions& options) {
    Settings settings = given;
    const auto ranks = comm::OwnedCommunicator::duplicate(app::world());
    app::Console console(ranks.is_root(), options.quiet);
    ranks.on_root([&] {
        check_settings(settings);
        output::open_saved_starts(settings);
    });
    if (settings.mode == Mode::parareal) return app::Job(settings, options, ranks, console).run();
    return run_on_root(settings, options, ranks, console);
}

}  // namespace parakin
