#include "app/world.hpp"

#include <array>
#include <cstdlib>

#include <fmt/format.h>
#include "app/launch.hpp"
#include "core/threads.hpp"
#include "parallel/placement.hpp"

namespace parakin::app {

parallel::Communicator world() {
    int started = 0;
    MPI_Initialized(&started);
    if (started == 0) {
        int provided = 0;
        MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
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

}  // namespace parakin::app
