#include "fluid/ends.hpp"

#include <utility>

#include "fluid/flux.hpp"
#include "gas/conserved.hpp"

namespace parakin::fluid {

Moments wall_flux(const grid::End& wall, Primitive gas, int side, Primitive inside, double factor) {
    const Moments carried = conserved(inside);
    const double speed = std::exchange(gas.velocity[0], 0);
    inside.velocity[0] -= speed;

    // The fluxes are in the wall's frame, and each is taken as if its gas ran to the right.
    const Moments arriving = rightward_flux(side == 0 ? mirrored(inside) : inside);
    const Moments emitted = rightward_flux(gas);
    const Moments returned = wall.accommodation * arriving.mass / emitted.mass * emitted +
                             (1 - wall.accommodation) * arriving;
    const Moments leaving = wall.absorbed * emitted + (1 - wall.absorbed) * returned;

    const double inward = side == 0 ? 1 : -1;
    Moments flux = factor * (inward * (leaving - arriving));
    flux.mass = factor * inward * wall.absorbed * (emitted.mass - arriving.mass);
    flux.momentum[0] = leaving.momentum[0] + arriving.momentum[0];
    flux.energy += speed * flux.momentum[0];
    return flux + speed * carried;
}

}  // namespace parakin::fluid
