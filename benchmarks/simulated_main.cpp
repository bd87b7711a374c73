// A run on a cluster that SimGrid simulates, for tools/scaling.py. Prints its times as JSON.
//
//   smpirun ... parakin-smpi FILE
//
// FILE holds, separated by zero bytes, `real` or `timed` for the kernels, the input, and overrides.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <fstream>

#include "parakin/core/error.hpp"
#include "parakin/core/threads.hpp"
#include "parakin/coupling/simulation.hpp"
#include "parakin/fluid/registry.hpp"
#include "parakin/input/input.hpp"
#include "parakin/parareal/iteration.hpp"
#include "parakin/parareal/stopping.hpp"
#include "stand_in.hpp"

namespace parakin::benchmark {
namespace {

using comm::Communicator;

std::string run_solver(const Settings& settings, parareal::Solver& solver,
                       const parareal::Trajectory& trajectory, const Timers& timers,
                       const Communicator& ranks) {
    std::vector<double> steps;
    const auto take = [&](const auto& step) {
        const double start = ranks.maximum(MPI_Wtime());
        step();
        steps.push_back(ranks.maximum(MPI_Wtime()) - start);
    };
    take([&] { solver.start(); });
    while (!solver.done()) take([&] { solver.step({}); });

    const std::vector<double> seconds = ranks.collect(timers.seconds());
    std::string fields =
        fmt::format(R"("steps": [{}], "converged": {}, "slices": {})", fmt::join(steps, ", "),
                    parareal::has_converged(trajectory, settings.time.slices, settings.parareal),
                    settings.time.slices);
    for (std::size_t phase = 0; phase < phase_names.size(); ++phase) {
        std::vector<double> by_rank;
        for (std::size_t i = phase; i < seconds.size(); i += phase_names.size())
            by_rank.push_back(seconds[i]);
        fields += fmt::format(R"(, "{}": [{}])", phase_names[phase], fmt::join(by_rank, ", "));
    }
    return fields;
}

std::string run_real(const Settings& settings, const Communicator& ranks) {
    comm::MpiExchange exchange(ranks);
    Timers timers(MPI_Wtime);
    coupling::Simulation simulation(settings, exchange, timers);
    return run_solver(settings, simulation.solver(), simulation.trajectory(), timers, ranks);
}

// What the root has measured. The simulated ranks share one address space, so all can read it.
struct Calibration {
    coupling::SliceCost cost;
    std::size_t state_size = 0;
    std::vector<parareal::SliceStore> stores;
};

std::string run_timed(const Settings& settings, const Communicator& ranks) {
    static Calibration shared;
    Timers timers(MPI_Wtime);
    ranks.on_root([&] {
        shared.cost = coupling::measure_slice(settings, 6);
        const auto coarse = fluid::make_coarse_model(settings);
        coupling::Multiscale real(settings, *coarse, timers);
        shared.state_size = real.state_size();
        for (const parareal::SliceStore* store : real.stores())
            shared.stores.push_back(store->empty_copy());
    });
    std::vector<parareal::SliceStore> stores;
    stores.reserve(shared.stores.size());
    for (const parareal::SliceStore& store : shared.stores) stores.push_back(store.empty_copy());

    const int slices = settings.time.slices;
    TimedProblem problem(shared.cost, std::move(stores), timers);
    InflatedExchange exchange(ranks, shared.state_size, slices);
    parareal::Trajectory trajectory(problem.state_size(), slices);
    parareal::Iteration iteration(problem, exchange, timers, trajectory, slices, settings.parareal);
    return run_solver(settings, iteration, trajectory, timers, ranks) +
           fmt::format(R"(, "kinetic_run": {})",
                       slices * (shared.cost.kinetic + shared.cost.project));
}

}  // namespace
}  // namespace parakin::benchmark

int main(int argc, char** argv) {
    using namespace parakin;
    MPI_Init(&argc, &argv);
    set_thread_count(1);
    const comm::Communicator ranks(MPI_COMM_WORLD);
    int code = 0;
    try {
        std::vector<std::string> words;
        std::ifstream file(argc > 1 ? argv[1] : "");
        for (std::string word; std::getline(file, word, '\0');) words.push_back(word);
        if (words.size() < 2) throw InputError("this program is run by tools/scaling.py");
        static Settings shared;
        ranks.on_root([&] { shared = read_settings(words[1], {words.begin() + 2, words.end()}); });
        const std::string fields = words[0] == "real" ? benchmark::run_real(shared, ranks)
                                                      : benchmark::run_timed(shared, ranks);
        if (ranks.is_root()) fmt::print("{{{}}}\n", fields);
    } catch (const std::exception& error) {
        if (ranks.is_root()) std::fprintf(stderr, "parakin-smpi: error: %s\n", error.what());
        code = 3;
    }
    MPI_Finalize();
    return code;
}
