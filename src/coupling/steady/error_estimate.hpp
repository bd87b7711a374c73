// How far an iterate is from the steady state.
//
// The update G(x) − x, taken before any limit is put on it, is the residual in the units of x. It
// shows the error only as far as one iteration removes that. So it is multiplied by the largest
// gain |Δx| / |Δ update| of any iteration with the same G, which is 1/(1 − the rate of convergence)
// for the slowest change seen. If Anderson's step is larger still, that is the estimate.
//
// A correction could also undo its sweep, far from the steady state. So the estimate is at least
// what the sweep alone does to the stress and the heat flux.
#pragma once

#include "coupling/steady/variation.hpp"

namespace parakin::coupling {

class ErrorEstimate {
public:
    /// Forgets the gains, as it must when G changes.
    void restart() { *this = {}; }

    /// Takes the next iterate, with its update and Anderson's shift, both scaled. Returns the error
    /// as a part of the flow's variation. `damping` is that of PseudoTime.
    double add(const Snapshot& now, const Variation& variation, const GradField& update,
               const GradField& shift, double damping);

private:
    double next_gain(const GradField& iterate, const GradField& update, const Variation& variation);

    GradField last_iterate_;
    GradField last_update_;
    double gain_ = 1;  ///< the largest so far
    int gains_ = 0;    ///< how many have been measured
};

}  // namespace parakin::coupling
