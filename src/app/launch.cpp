#include "app/launch.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdlib>
#include <fstream>
#include <string>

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

}  // namespace parakin::app
