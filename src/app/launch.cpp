#include "app/launch.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <fstream>
#include <string>

#include "core/threads.hpp"
#include "input/text.hpp"
#include "parakin/input/input.hpp"
#include "parallel/placement.hpp"

namespace parakin::app {
namespace {

// A command inherits the variables of a Slurm step that did not start it: in the shell of
// `srun --pty`, and in a batch job that was submitted from within a step.
bool step_is_inherited() {
    const int task = environment_number("SLURM_TASK_PID");
    if (std::getenv("SLURM_PTY_PORT") != nullptr && task != getpid()) return true;
    std::string line;
    std::ifstream status(fmt::format("/proc/{}/status", task));
    while (status >> line && line != "PPid:") {
    }
    int daemon = 0;
    status >> daemon;
    std::getline(std::ifstream(fmt::format("/proc/{}/cmdline", daemon)), line);
    return line.starts_with("slurmstepd") && line.find(".batch") != std::string::npos;
}

}  // namespace

int environment_number(const char* name) {
    const char* text = std::getenv(name);
    return text == nullptr ? 0 : static_cast<int>(std::strtol(text, nullptr, 10));
}

void forget_inherited_step() {
    if (!step_is_inherited()) return;
    for (const char* name : {"SLURM_STEP_ID", "SLURM_STEPID", "SLURM_STEP_NUM_TASKS"})
        unsetenv(name);
}

Launch launch_from_environment() {
    // The innermost launcher first: mpirun may itself have been started by srun. With -pmi-port,
    // MPICH's launcher tells only of the processes on this node.
    for (const auto& [rank, size] : {std::pair{"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},
                                     {"PMI_RANK", "PMI_SIZE"},
                                     {"MPI_LOCALRANKID", "MPI_LOCALNRANKS"},
                                     {"SLURM_PROCID", "SLURM_STEP_NUM_TASKS"}}) {
        const int processes = environment_number(size);
        if (processes > 0) return {environment_number(rank), processes};
    }
    return {};
}

parallel::Communicator world() {
    int started = 0;
    MPI_Initialized(&started);
    if (started == 0) {
        // A process on its own needs no network, and MPI's search for devices is a quarter of its
        // start.
        constexpr const char* components = "HWLOC_COMPONENTS";
        const bool skips_devices =
            launch_from_environment().processes == 1 && std::getenv(components) == nullptr;
        if (skips_devices) setenv(components, "-linuxio,-pci", 0);
        int provided = 0;
        MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
        if (skips_devices) unsetenv(components);
        std::atexit([] {
            int ended = 0;
            MPI_Finalized(&ended);
            if (ended == 0) MPI_Finalize();
        });
    }
    return parallel::Communicator(MPI_COMM_WORLD);
}

std::string mpi_version() {
    std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
    int length = 0;
    MPI_Get_library_version(text.data(), &length);
    const std::string whole = text.data();
    return whole.substr(0, whole.find_first_of(",\n"));
}

std::string foreign_launcher(int processes) {
    return fmt::format(
        "the launcher started {} separate runs, not one run on as many ranks, so "
        "it belongs to another MPI. This program was built with {}: use its "
        "mpirun, or give srun the matching --mpi option",
        processes, mpi_version());
}

void choose_threads(const parallel::Communicator& ranks) {
    const int fair = parallel::fair_thread_count(ranks);
    // OpenMP ignores a value that is no positive number, and would take every processor.
    if (environment_number("OMP_NUM_THREADS") <= 0) set_thread_count(fair);
}

Settings load_settings(const std::string& name, const std::optional<std::string>& text,
                       const std::vector<std::string>& overrides,
                       const parallel::Communicator& ranks) {
    std::string bytes;
    ranks.on_root([&] { bytes = text ? *text : input::read_file(name); });
    ranks.broadcast(bytes);
    Settings settings;
    ranks.together([&] { settings = parse_settings(bytes, name, overrides); });
    return settings;
}

}  // namespace parakin::app
