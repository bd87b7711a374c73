// The fluxes through the two faces of a 1D block, as the transport scheme and the boundaries make
// them.
#pragma once

#include "kinetic/transport/transport.hpp"
#include "kinetic/walls/ghosts.hpp"
#include "velocity/projection.hpp"

namespace parakin::kinetic {

/// P (vx f) or P (vy f) of a slab, which it overwrites.
Moments flux_of(const velocity::Layout& layout, double* slab, int axis = 0);

class EndFluxes {
public:
    /// The layout and the transport must outlive it.
    EndFluxes(const grid::Grid& grid, const velocity::Layout& layout, const Transport& transport,
              const BoundaryFactory& boundary);

    /// Collective.
    std::vector<Moments> measure(velocity::ConstDistribution f, double time);

private:
    const velocity::Layout& layout_;
    const Transport& transport_;
    std::array<bool, 2> at_emitter_;
    Ghosts ghosts_;
    Buffer face_;
};

}  // namespace parakin::kinetic
