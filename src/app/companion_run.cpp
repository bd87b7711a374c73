#include "app/companion_run.hpp"

#include <algorithm>
#include <memory>

#include "app/interruptible_group.hpp"
#include "output/finished_result.hpp"
#include "output/time_datasets.hpp"
#include "parallel/mpi_exchange.hpp"
#include "setup/simulation.hpp"
#include "setup/split.hpp"

namespace parakin::app {
namespace {

// The ranks that parareal had in time go to space too, as long as each has work enough to outweigh
// its messages.
int ranks_for(const Settings& settings, int ranks, int space_ranks) {
    constexpr int fewest_cells = 8;
    const int wanted = std::max(space_ranks, settings.space.cells() / fewest_cells);
    return setup::choose_split(settings, std::min(ranks, wanted)).space;
}

void solve(const setup::Case& companion, const parallel::Communicator& ranks,
           const std::function<bool()>& must_stop, output::Contents& result) {
    parallel::Ranks parts(ranks, ranks.size());
    InterruptibleGroup group(parts.group(), must_stop);
    parallel::MpiExchange exchange(parts);
    Timers timers;
    std::unique_ptr<setup::Simulation> simulation;
    ranks.together([&] {
        simulation = std::make_unique<setup::Simulation>(companion, group, exchange, timers);
    });
    drivers::Driver& driver = simulation->driver();
    driver.start();
    group.arm(true);
    while (!driver.done()) driver.step({});
    group.arm(false);
    if (driver.outcome() == drivers::Outcome::max_iterations)
        throw RunError("it did not reach its steady state");

    output::MemoryWriter writer(ranks, result, output::MemoryWriter::Holders::root);
    const output::TimeDatasets datasets(*simulation, parts, companion.settings.time.slices);
    datasets.create(writer);
    datasets.write_window(writer);
    writer.commit();
}

}  // namespace

std::optional<advice::Readings> CompanionRun::operator()(
    const Settings& settings, const std::function<setup::Case(Settings)>& make_case,
    const std::vector<int>& rows, const advice::Faces& faces) const {
    if (ranks.maximum(must_stop() ? 1 : 0) > 0) throw RunError(interruption);
    Settings shared = settings;
    shared.space.ranks.reset();
    shared.space.ranks_y.reset();
    std::optional<advice::Readings> readings;
    ranks.on_first(ranks_for(shared, ranks.size(), space_ranks), [&](const auto& workers) {
        std::optional<setup::Case> companion;
        workers.together([&] { companion.emplace(make_case(shared)); });
        output::Contents result;
        solve(*companion, workers, must_stop, result);
        const auto read = [&](const std::string& path, int row) {
            return output::row_of(result, path, row);
        };
        workers.on_root([&] { readings.emplace(*companion, read, rows, faces); });
    });
    return readings;
}

}  // namespace parakin::app
