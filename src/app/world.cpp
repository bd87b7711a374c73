#include "parakin/app/world.hpp"

#include <array>
#include <cstdlib>

#include "parakin/comm/placement.hpp"
#include "parakin/core/threads.hpp"

namespace parakin::app {

comm::Communicator world() {
    int started = 0;
    MPI_Initialized(&started);
    if (started == 0) {
        int provided = 0;
        MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
        std::atexit([] {
            int ended = 0;
            MPI_Finalized(&ended);
            if (ended == 0) MPI_Finalize();
        });
    }
    return comm::Communicator(MPI_COMM_WORLD);
}

std::string mpi_version() {
    std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
    int length = 0;
    MPI_Get_library_version(text.data(), &length);
    const std::string whole = text.data();
    return whole.substr(0, whole.find_first_of(",\n"));
}

void choose_threads(const comm::Communicator& ranks) {
    const int fair = comm::fair_thread_count(ranks);
    const char* given = std::getenv("OMP_NUM_THREADS");
    if (given == nullptr || *given == '\0') set_thread_count(fair);
}

}  // namespace parakin::app
