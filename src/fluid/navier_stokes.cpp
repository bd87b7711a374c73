#include "parakin/fluid/navier_stokes.hpp"

#include <algorithm>

#include "parakin/fluid/diffusion.hpp"

namespace parakin::fluid {

void NavierStokes::after_step(std::span<Moments> cells, double dt) const {
    const std::size_t count = cells.size();
    const Axis& axis = settings().space.axis;
    std::vector<double> density(count), viscosity(count), conductivity(count), values(count);
    for (std::size_t i = 0; i < count; ++i) {
        const Primitive state = primitive(cells[i]);
        if (!is_physical(state)) return;  // the next survey reports it
        // A free path far beyond the domain levels the flow as well, and keeps round-off small.
        const double most =
            100 * (axis.upper - axis.lower) * state.density * std::sqrt(state.temperature);
        density[i] = state.density;
        viscosity[i] = std::min(settings().model.viscosity(state), most);
        conductivity[i] = std::min(settings().model.conductivity(state), 2.5 * most);
    }

    // Each flow is taken from one cell and given to the next, so all is conserved to round-off.
    const auto pass = [&](std::size_t face, const Moments& flow) {
        Moments& left = cells[(face + count - 1) % count];
        left = left + flow;
        cells[face] = cells[face] - flow;
    };
    for (int a = 0; a < 3; ++a) {
        for (std::size_t i = 0; i < count; ++i) values[i] = cells[i].momentum[a] / density[i];
        const std::vector<double> link = links(viscosity, a == 0 ? 4.0 / 3 * dt : dt);
        const std::vector<double> u = diffuse(density, link, values);
        for (std::size_t i = 0; i < count; ++i) {
            const double left = u[(i + count - 1) % count];
            Moments flow;
            flow.momentum[a] = link[i] * (u[i] - left);
            flow.energy = flow.momentum[a] * 0.5 * (u[i] + left);
            pass(i, flow);
        }
    }

    for (std::size_t i = 0; i < count; ++i) values[i] = primitive(cells[i]).temperature;
    const std::vector<double> link = links(conductivity, dt / 1.5);
    const std::vector<double> theta = diffuse(density, link, values);
    for (std::size_t i = 0; i < count; ++i)
        pass(i, {0, {}, 1.5 * link[i] * (theta[i] - theta[(i + count - 1) % count])});
}

// The arriving gas is no Maxwellian: it already carries half the stress and heat flux.
Moments NavierStokes::through_wall(int side, const Primitive& inside) const {
    const Moments maxwellian = Euler::through_wall(side, inside);
    Moments flux = 2 / (2 - settings().space.boundary[side].accommodation) * maxwellian;
    flux.momentum[0] = maxwellian.momentum[0];
    return flux;
}

std::vector<double> NavierStokes::links(std::span<const double> coefficients, double dt) const {
    const std::size_t count = coefficients.size();
    const double dx = settings().space.axis.width();
    std::vector<double> link(count);
    for (std::size_t i = settings().space.periodic() ? 0 : 1; i < count; ++i) {
        link[i] = 0.5 * (coefficients[i] + coefficients[(i + count - 1) % count]) * dt / (dx * dx);
    }
    return link;
}

}  // namespace parakin::fluid
