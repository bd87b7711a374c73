// The two ends of the domain, for the fluid solver.
#pragma once

#include "parakin/core/settings.hpp"

namespace parakin::fluid {

/// The gas just outside an end, from that just inside it and at the other end.
Primitive outside(const BoundarySettings& end, const Primitive& inside, const Primitive& opposite);

/// The flux along x through a diffuse wall: that of the kinetic wall, with a Maxwellian beside it.
/// `side` is 0 for the left end.
Moments wall_flux(const BoundarySettings& wall, int side, const Primitive& inside);

}  // namespace parakin::fluid
