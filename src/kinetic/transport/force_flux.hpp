// The conservative flux along an axis of velocity: how a force moves the gas without heating it.
//
// Node j hands the next node in the force's direction the part ν w(j) of its face value φ(j), where
// ν = |E| Δt/Δv. With w = 1 that is the upwind flux, whose diffusion heats. The weights
//
//   w = α (1 − β s + γ s²),   s = v − u, cut off in the tails; s and s² less their means,
//
// cancel that error. α and β give the gas exactly the force's momentum and work, and γ its change
// of Σ v³ f, so that the force makes no heat flux. They come from f summed over the other two axes,
// so all lines of nodes share them and the reduced layout stays closed. The cut-off keeps w within
// bounds, so f stays positive. A gas too cold for the grid is beyond those bounds: γ gives way
// first, and then β, which leaves some of the heating. On a stretched axis Δv is the mean width,
// and the conditions take the true distances between the nodes.
#pragma once

#include "velocity/layout.hpp"

namespace parakin::kinetic {

/// The faces through which a force of one direction moves the gas: one ahead of each node. They are
/// stored in the order of the nodes.
struct VelocityFaces {
    /// Whether the values on the faces are those of f, or hold the node's weight as a slab does.
    enum class Values { plain, weighted };

    VelocityFaces(const velocity::Nodes& nodes, int direction, Values values);

    Buffer place;   ///< the velocity midway to the next node
    Buffer open;    ///< f over the value, but 0 at the last node, which nothing leaves
    Buffer length;  ///< `open` times the distance to the next node, over Δv
    Buffer spread;  ///< the square of that distance, over 12
};

/// ν w = constant + slope · s + curvature · s², where s is v − mean within ±cut.
struct FluxWeights {
    /// w = 1, where `courant` is E Δt/Δv.
    static FluxWeights upwind(double courant);

    int direction = 1;  ///< ±1
    double constant = 0;
    double slope = 0;
    double curvature = 0;
    double mean = 0;
    double cut = 0;
};

struct FluxLimits {
    double swing;  ///< the largest |w/α − 1|, at most 1
    double part;   ///< the largest ν w that the weights may bring about
    /// Whether this is a whole time step, so that the gas gains the powers of E Δt too. The stages
    /// of a second-order method add up to those by themselves.
    bool whole_step;
};

/// `marginal` and `face_marginal` are f and φ, summed over the other two axes.
FluxWeights conservative_weights(const velocity::Nodes& nodes, const VelocityFaces& faces,
                                 double courant, const double* marginal,
                                 const double* face_marginal, FluxLimits limits);

}  // namespace parakin::kinetic
