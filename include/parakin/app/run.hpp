// A whole run, from the settings to the result file.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "parakin/core/coarse_model.hpp"
#include "parakin/core/settings.hpp"

namespace parakin {

enum class Status {
    converged,       ///< parareal met its tolerance, or made all its iterations
    max_iterations,  ///< parareal ended above its tolerance
    finished,        ///< the kinetic or the fluid solver reached the final time
    stopped,  ///< on request or for the wall-time limit, with a checkpoint and no result file
};

struct RunOptions {
    bool quiet = false;   ///< print only warnings
    bool resume = false;  ///< go on from the checkpoint, if there is one
    /// Asked between steps. If it says so on any rank, the run stops with a checkpoint.
    std::function<bool()> stop_requested;
    /// In place of the built-in coarse propagator.
    const CoarseModel* coarse_model = nullptr;
};

/// The serial modes run on rank 0, and the other ranks get only the status.
struct Result {
    Status status = Status::finished;
    std::string file;  ///< the result, or the checkpoint of a run that stopped
    int iterations = 0;
    std::vector<double> successive_errors;
    /// ρ, u and θ, as [slice boundary][cell].
    std::vector<std::vector<Primitive>> states;
};

/// Collective over MPI_COMM_WORLD; starts MPI if the program has not. Throws InputError or
/// RunError, on every rank alike.
Result run(const Settings& given, const RunOptions& options = {});

}  // namespace parakin
