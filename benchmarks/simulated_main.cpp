// A run on a cluster that SimGrid simulates, for tools/scaling.py. Prints its times as JSON.
//
//   smpirun ... parakin-smpi FILE
//
// FILE holds, separated by zero bytes, `real`, `traced`, `even` or `timed` for the kernels, the
// ranks of the run, the input, and overrides. A traced run is a real one that also prints its
// iterates.
#include <fmt/format.h>
#include <xbt/config.h>

#include <algorithm>
#include <fstream>
#include <functional>
#include <map>
#include <numeric>
#include <optional>
#include <utility>

#include "advice/cost/figures.hpp"
#include "advice/cost/setup_cost.hpp"
#include "core/threads.hpp"
#include "drivers/parareal/parareal.hpp"
#include "even_group.hpp"
#include "parakin/core/error.hpp"
#include "parakin/input/input.hpp"
#include "setup/propagator.hpp"
#include "setup/simulation.hpp"
#include "setup/split.hpp"
#include "setup/symmetry.hpp"
#include "stand_in.hpp"
#include "trace.hpp"

namespace parakin::benchmark {
namespace {

using advice::Figures;
using parallel::Communicator;

// Times `set_up`, which builds the driver, and then each step of that driver.
Figures run_driver(const Settings& settings, const std::function<drivers::Driver&()>& set_up,
                   const Timers& timers, const Communicator& ranks, EvenGroup* even = nullptr,
                   const drivers::Driver::PartDone& part_done = {}) {
    const auto now = [&] {
        double time = 0;
        const auto look = [&] { time = ranks.maximum(MPI_Wtime()); };
        even != nullptr ? even->between_stretches(look) : look();
        return time;
    };
    const double launched = now();
    drivers::Driver& driver = set_up();
    const double setup = now() - launched;

    std::vector<double> steps;
    driver.pace_by({.iteration_ended = [&](double seconds) { steps.push_back(seconds); }});
    const auto take = [&](const auto& step) {
        const auto first = std::ssize(steps);
        const double start = now();
        step();
        steps.push_back(now() - start - std::accumulate(steps.begin() + first, steps.end(), 0.0));
    };
    take([&] { driver.start(); });
    while (!driver.done()) {
        if (driver.at_end_of_window()) {
            take([&] { driver.next_window(); });
            steps.front() += steps.back();
            steps.pop_back();
        }
        take([&] { driver.step(part_done); });
    }

    const std::vector<double> seconds = ranks.collect(timers.seconds());
    Figures figures;
    figures.add("setup", setup);
    figures.add("steps", steps);
    figures.add("converged", driver.outcome() != drivers::Outcome::max_iterations);
    std::vector<double> estimates;
    for (const drivers::Errors& errors : driver.trajectory().errors)
        estimates.push_back(errors.estimate);
    figures.add("estimates", estimates);
    figures.add("slices", settings.time.slices);
    for (std::size_t phase = 0; phase < phase_names.size(); ++phase) {
        std::vector<double> by_rank;
        for (std::size_t i = phase; i < seconds.size(); i += phase_names.size())
            by_rank.push_back(seconds[i]);
        figures.add(phase_names[phase], by_rank);
    }
    return figures;
}

// The case has its symmetry already. The root searches again, to pay what a real run pays.
Figures run_simulation(const setup::Case& run, grid::Group& group, drivers::Exchange& exchange,
                       Timers& timers, const Communicator& ranks, EvenGroup* even = nullptr,
                       Trace* trace = nullptr) {
    std::optional<setup::Simulation> simulation;
    const auto set_up = [&]() -> drivers::Driver& {
        if (ranks.is_root()) static_cast<void>(setup::find_symmetry(run));
        parallel::MpiGroup everyone(ranks);
        return simulation
            .emplace(setup::with_tables(run, even != nullptr ? group : everyone), group, exchange,
                     timers)
            .driver();
    };
    if (trace == nullptr) return run_driver(run.settings, set_up, timers, ranks, even);
    Figures figures = run_driver(run.settings, set_up, timers, ranks, even, [&](double part) {
        if (part == 1 && run.methods.kinetic_coarse) trace->take_iterate(*simulation);
    });
    figures.add("iterates", trace->finish(*simulation, ranks));
    return figures;
}

template <bool Traces>
Figures run_real(const setup::Case& run, setup::Split split, const Communicator& job) {
    const bool works = job.rank() < split.ranks();
    const auto ranks = parallel::OwnedCommunicator::split(job, works ? 0 : 1);
    if (!works) return {};
    parallel::Ranks parts(ranks, split.space);
    parallel::MpiExchange exchange(parts);
    Timers timers(MPI_Wtime);
    Trace trace(run, exchange);
    return run_simulation(run, parts.group(), exchange, timers, ranks, nullptr,
                          Traces ? &trace : nullptr);
}

// The phases get no times: their clock stands still.
Figures run_even(const setup::Case& run, setup::Split split, const Communicator& job) {
    if (split.space != job.size()) throw InputError("even kernels need all ranks in space");
    static EvenGroup::Tape tape(job.size());  // the simulated ranks have one address space
    parallel::Ranks parts(job, split.space);
    EvenGroup group(parts.group(), tape);
    const auto run_once = [&] {
        drivers::NoExchange exchange;
        Timers timers([] { return 0.0; });
        return run_simulation(run, group, exchange, timers, job, &group);
    };
    run_once();
    group.replay();
    return run_once();
}

// What the root has measured of its block, which is the largest.
struct Calibration {
    advice::SliceCost cost;
    double initial_data = 0;
    // Each set-up is what comes before the initial data.
    double setup = 0;
    double serial_setup = 0;        ///< of mode: kinetic on one rank
    double serial_group_setup = 0;  ///< of mode: kinetic on one group in space
    double serial_run = 0;          ///< on one rank, with its set-up and initial data
    std::size_t state_size = 0;
    std::vector<drivers::SliceStore> stores;
};

// A split slice is timed whole, with its messages, on the simulated clock.
void calibrate(const setup::Case& run, setup::Split split, const Communicator& ranks,
               Calibration& found) {
    constexpr double seconds = 6;
    parallel::Ranks parts(ranks, ranks.size());
    const advice::SliceCost cost = ranks.size() == 1
                                       ? advice::measure_slice(run, seconds)
                                       : advice::time_slice(run, parts.group(), MPI_Wtime, seconds);
    if (!ranks.is_root()) return;
    found.cost = cost;
    advice::SetupCost setup = advice::measure_setup(run, seconds);
    found.initial_data =
        advice::largest_part(run.settings, split) * std::exchange(setup.initial, 0);
    found.setup = advice::setup_seconds(run, setup, split, 1);

    const setup::Case serial = advice::fastest_serial(run);
    advice::SetupCost serial_setup = advice::measure_setup(serial, seconds);
    const double serial_initial_data = std::exchange(serial_setup.initial, 0);
    found.serial_setup = advice::setup_seconds(serial, serial_setup, {}, 1);
    found.serial_group_setup = advice::setup_seconds(serial, serial_setup, {split.space, 1}, 1);
    const advice::SliceCost alone = advice::measure_slice(serial, 3);
    // In the same layout the serial run has the same slices, and the noise of a second timing must
    // not help.
    found.serial_run =
        found.serial_setup + serial_initial_data +
        run.settings.time.slices *
            std::min(alone.kinetic + alone.project, ranks.size() * (cost.kinetic + cost.project));

    Timers timers;
    setup::Model model(run, parts.group(), timers);
    found.state_size = model.problem().state_size();
    for (const drivers::SliceStore* store : model.problem().stores())
        found.stores.push_back(store->empty_copy());
}

// One group in space is simulated, and then the ranks in time of one block: those of the other
// blocks do the same on links of their own.
Figures run_timed(const setup::Case& run, setup::Split split, const Communicator& job) {
    const Settings& settings = run.settings;
    if (!settings.is_parallel_in_time())
        throw InputError("timed kernels stand in only for parareal");
    static Calibration shared;  // the simulated ranks have one address space
    const auto group = parallel::OwnedCommunicator::split(job, job.rank() < split.space ? 0 : 1);
    const auto ranks = parallel::OwnedCommunicator::split(job, job.rank() < split.time ? 0 : 1);
    double meeting = 0;
    job.together([&] {
        if (job.rank() >= split.space) return;
        calibrate(run, split, group, shared);
        static_cast<void>(group.maximum(0));
        const double start = MPI_Wtime();
        static_cast<void>(group.maximum(0));
        meeting = MPI_Wtime() - start;
    });
    meeting = job.maximum(meeting);
    sg_cfg_set_boolean("smpi/simulate-computation", "no");  // the costs stand for it from here on
    if (job.rank() >= split.time) return {};

    const int window = run.methods.window;
    Timers timers(MPI_Wtime);
    TimedProblem problem(shared.cost, shared.initial_data, shared.stores, settings.time.slices,
                         timers);
    TimedCorrector corrector(shared.cost, problem);
    problem.open_window(0, window);
    const parallel::Ranks parts(ranks, 1);
    InflatedExchange exchange(parts, shared.state_size, window, meeting);
    drivers::Parareal driver(problem, exchange, timers, settings.time.slices, window,
                             run.parareal_options(),
                             run.methods.kinetic_coarse ? &corrector : nullptr);
    const auto set_up = [&]() -> drivers::Driver& {
        smpi_execute(shared.setup);
        return driver;
    };
    Figures figures = run_driver(settings, set_up, timers, ranks);
    figures.add("kinetic_run", shared.serial_run);
    figures.add("kinetic_run_setup", shared.serial_setup);
    figures.add("kinetic_group_setup", shared.serial_group_setup);
    return figures;
}

}  // namespace
}  // namespace parakin::benchmark

int main(int argc, char** argv) {
    using namespace parakin;
    MPI_Init(&argc, &argv);
    set_thread_count(1);
    const parallel::Communicator ranks(MPI_COMM_WORLD);
    int code = 0;
    try {
        std::vector<std::string> words;
        std::ifstream file(argc > 1 ? argv[1] : "");
        for (std::string word; std::getline(file, word, '\0');) words.push_back(word);
        if (words.size() < 3) throw InputError("this program is run by tools/scaling.py");
        static std::unique_ptr<const setup::Case>
            shared;  // the simulated ranks have one address space
        ranks.on_root([&] {
            const setup::Case given(read_settings(words[2], {words.begin() + 3, words.end()}));
            shared = std::make_unique<const setup::Case>(given.with(setup::find_symmetry(given)));
        });
        const setup::Split split = setup::choose_split(shared->settings, std::stoi(words[1]));
        const std::map<std::string, decltype(&benchmark::run_even)> runs{
            {"real", &benchmark::run_real<false>},
            {"traced", &benchmark::run_real<true>},
            {"even", &benchmark::run_even},
            {"timed", &benchmark::run_timed}};
        advice::Figures figures = runs.at(words[0])(*shared, split, ranks);
        figures.add("serial_layout", advice::fastest_serial(*shared).methods.layout_name());
        figures.add("space_ranks", split.space);
        if (ranks.is_root()) fmt::print("{}\n", figures.json());
    } catch (const std::exception& error) {
        if (ranks.is_root()) std::fprintf(stderr, "parakin-smpi: error: %s\n", error.what());
        code = 3;
    }
    MPI_Finalize();
    return code;
}
