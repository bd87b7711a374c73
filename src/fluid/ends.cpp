#include "parakin/fluid/ends.hpp"

#include "parakin/fluid/flux.hpp"

namespace parakin::fluid {
namespace {

Primitive mirrored(Primitive state) {
    state.velocity[0] = -state.velocity[0];
    return state;
}

}  // namespace

Primitive outside(const BoundarySettings& end, const Primitive& inside, const Primitive& opposite) {
    if (end.type == BoundaryType::periodic) return opposite;
    if (end.type == BoundaryType::inflow) return end.gas;
    return end.type == BoundaryType::specular ? mirrored(inside) : inside;
}

Moments wall_flux(const BoundarySettings& wall, int side, const Primitive& inside) {
    // Both as if they ran to the right.
    const Moments arriving = rightward_flux(side == 0 ? mirrored(inside) : inside);
    const Moments emitted = rightward_flux(wall.gas);
    const Moments leaving = wall.accommodation * arriving.mass / emitted.mass * emitted +
                            (1 - wall.accommodation) * arriving;

    Moments flux = (side == 0 ? 1 : -1) * (leaving - arriving);
    flux.mass = 0;
    flux.momentum[0] = leaving.momentum[0] + arriving.momentum[0];
    return flux;
}

}  // namespace parakin::fluid
