// The fluxes through the two ends, as the transport scheme and the boundaries make them.
#pragma once

#include "parakin/kinetic/boundary.hpp"
#include "parakin/kinetic/transport.hpp"
#include "parakin/velocity/projection.hpp"

namespace parakin::kinetic {

/// P (vx f) of a slab, which it overwrites.
Moments flux_of(const velocity::Layout& layout, double* slab);

class EndFluxes {
public:
    /// The layout and the transport must outlive it.
    EndFluxes(const Settings& settings, const velocity::Layout& layout, const Transport& transport);

    std::array<Moments, 2> measure(velocity::ConstDistribution f);

private:
    const velocity::Layout& layout_;
    const Transport& transport_;
    std::array<std::unique_ptr<Boundary>, 2> boundaries_;
    std::array<velocity::SlabArray, 2> ghosts_;
    Buffer face_;
};

}  // namespace parakin::kinetic
