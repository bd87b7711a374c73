// What the environment tells of how this process was started.
#pragma once

namespace parakin::app {

/// The number that a variable starts with, or 0.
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

}  // namespace parakin::app
