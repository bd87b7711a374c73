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
    max_iterations,  ///< parareal or the steady solver ended above its tolerance
    finished,        ///< the kinetic or the fluid solver reached the final time
    stopped,  ///< on request or for the wall-time limit, with a checkpoint and no result file
    steady,   ///< within steady.tolerance or time.steady of the steady state
};

struct RunOptions {
    bool quiet = false;   ///< print only warnings
    bool resume = false;  ///< go on from the checkpoint, if there is one
    /// Called now and then. If the call returns true on any rank, the run stops with a checkpoint.
    std::function<bool()> stop_requested;
    /// If set, the model replaces the built-in coarse propagator.
    const CoarseModel* coarse_model = nullptr;
    /// Whether to fill Result::states, whose memory grows with the length of a run.
    bool keep_states = true;
    /// If set, a file for each rank's phases, in the trace format that Perfetto opens.
    std::string timeline{};
};

/// In the kinetic and the fluid mode only rank 0 gets the states, and an idle rank gets only
/// `status` and `advanced`.
struct Result {
    Status status = Status::finished;
    std::string file;                       ///< the result, or the checkpoint of a run that stopped
    int iterations = 0;                     ///< the most iterations that any window took
    std::vector<double> successive_errors;  ///< of parareal's iterations, window after window
    /// ρ, u and θ, as [slice boundary][cell]. A steady run has one boundary: the steady state.
    std::vector<std::vector<Primitive>> states;
    int advanced = 0;  ///< the iterations, or the slices of a march, that this call added
    std::vector<double> estimated_errors{};  ///< of each iteration
};

/// Collective over MPI_COMM_WORLD; starts MPI if the program has not. Throws InputError or
/// RunError, on every rank alike.
Result run(const Settings& given, const RunOptions& options = {});

}  // namespace parakin
