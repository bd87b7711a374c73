// MPI for the lifetime of the process.
#pragma once

#include <string>

#include "parakin/comm/communicator.hpp"

namespace parakin::app {

/// All ranks. The first call starts MPI unless the program has, and then ends it at exit.
comm::Communicator world();

/// The name and version of the MPI library.
std::string mpi_version();

/// Unless OMP_NUM_THREADS says otherwise, gives each rank its share of the node's cores.
/// Collective.
void choose_threads(const comm::Communicator& ranks);

}  // namespace parakin::app
