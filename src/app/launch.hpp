// How a job starts: its launcher, MPI, its threads and its input.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "parakin/core/settings.hpp"
#include "parallel/communicator.hpp"

namespace parakin::app {

/// The number that an environment variable starts with, or 0.
int environment_number(const char* name);

/// Removes the variables of a Slurm step that did not start this process. Before MPI starts: Open
/// MPI would look for the step's other tasks, and abort.
void forget_inherited_step();

/// Where the launcher says this process stands. MPI may think otherwise, if the two do not match.
struct Launch {
    int rank = 0;
    int processes = 1;
};
Launch launch_from_environment();

/// All ranks. The first call starts MPI unless the program has, and then ends it at exit. One
/// thread at a time may then use it.
parallel::Communicator world();

/// The name and version of the MPI library.
std::string mpi_version();
/// The message for a world of one rank, where a launcher has started several processes.
std::string foreign_launcher(int processes);

/// Unless OMP_NUM_THREADS says otherwise, gives each rank its share of the node's cores.
/// Collective.
void choose_threads(const parallel::Communicator& ranks);

/// The settings of a job, from the file `name` or from a text that goes by that name. Only the root
/// reads the file: the others may not see it, and thousands should not try at once. Collective.
Settings load_settings(const std::string& name, const std::optional<std::string>& text,
                       const std::vector<std::string>& overrides,
                       const parallel::Communicator& ranks);

}  // namespace parakin::app
