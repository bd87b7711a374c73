// MPI for the lifetime of the process.
#pragma once

#include <string>

#include "parallel/communicator.hpp"

namespace parakin::app {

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

}  // namespace parakin::app
