// The conservative flux along vx: how a force moves the gas without heating it.
//
// Node j hands the next node in the force's direction the part ν w(j) of its face value φ(j), where
// ν = |E| Δt/Δv. With w = 1 that is the upwind flux, whose diffusion heats. The weights
//
//   w = α (1 − β s),   s = vx − ux, cut off in the tails and less its mean,
//
// are a drag that cancels the heating: α and β give the gas the force's momentum and work, exactly.
// They come from f summed over vy and vz, so all rows share them and the reduced layout stays
// closed. The cut-off keeps w within bounds, so f stays positive. A gas too cold for the grid is
// beyond those bounds, and keeps some of the heating. On a stretched axis Δv is the mean width, and
// the same two conditions take the true distances between the nodes.
#pragma once

#include "velocity/layout.hpp"

namespace parakin::kinetic {

/// The faces through which a force of one direction moves the gas, as rows: one ahead of each node.
struct Crossings {
    /// Whether the values on the faces are those of f, or as a slab holds them.
    enum class Values { plain, weighted };

    Crossings(const velocity::Nodes& nodes, int direction, Values values);

    Buffer place;   ///< vx, midway to the next node
    Buffer open;    ///< f over the value, but 0 at the last node, which nothing leaves
    Buffer length;  ///< that times the distance to the next node, over Δv
};

/// ν w, as clamp(constant + slope · vx, least, most) at a face.
struct Push {
    /// Without the drag. `courant` is E Δt/Δv.
    static Push upwind(double courant);

    int direction = 1;  ///< ±1
    double constant = 0;
    double slope = 0;
    double least = 0;
    double most = 0;
};

struct PushLimits {
    double swing;  ///< the largest |β s|, at most 1
    double part;   ///< the largest ν w that the drag may bring about
    /// Whether this is a whole time step, so that the work includes the ½ E² Δt² of the velocity
    /// gained in it. The stages of a second-order method add up to that by themselves.
    bool whole_step;
};

/// `marginal` and `faces` are rows: f and φ, summed over vy and vz.
Push conservative_push(const velocity::Nodes& nodes, const Crossings& crossings, double courant,
                       const double* marginal, const double* faces, PushLimits limits);

}  // namespace parakin::kinetic
