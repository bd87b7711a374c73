#include "fluid/navier_stokes.hpp"

#include <algorithm>
#include <cmath>

#include "fluid/diffusion.hpp"
#include "gas/conserved.hpp"

namespace parakin::fluid {

// An implicit step couples all the cells, and each rank solves for them all in the same order.
void NavierStokes::after_step(std::span<Moments> cells, double dt) const {
    std::vector<Moments> whole;
    grid().gather(cells, whole);
    const int width = grid().axis().cells();
    for (int a = 0; a < grid().dimensions(); ++a) {
        const auto gradient =
            grid().dimensions() == 2 ? velocity_gradient(whole, 1 - a) : std::vector<Vector3>();
        std::vector<Moments> row(grid().axis(a).cells());
        std::vector<Vector3> across(gradient.empty() ? 0 : row.size());
        for (int r = 0; r < grid().axis(1 - a).cells(); ++r) {
            const auto cell = [&](std::size_t i) { return a == 0 ? r * width + i : i * width + r; };
            for (std::size_t i = 0; i < row.size(); ++i) row[i] = turned(whole[cell(i)], a);
            for (std::size_t i = 0; i < across.size(); ++i)
                across[i] = turned(gradient[cell(i)], a);
            diffuse_row(row, across, a, dt);
            for (std::size_t i = 0; i < row.size(); ++i) whole[cell(i)] = turned(row[i], a);
        }
    }
    grid().take_block(whole, cells);
}

// Central, but one-sided beside an end, a body or a vacuum.
std::vector<Vector3> NavierStokes::velocity_gradient(std::span<const Moments> cells,
                                                     int axis) const {
    const int count = grid().axis(axis).cells(), stride = axis == 0 ? 1 : grid().axis().cells();
    std::vector<Vector3> gradient(cells.size());
    for (int cell = 0; cell < std::ssize(cells); ++cell) {
        const int i = cell / stride % count;
        int steps = 0;
        const auto beside = [&](int step) {
            const int next = cell + ((i + step + count) % count - i) * stride;
            const bool is_gas = (grid().is_periodic(axis) || Range{0, count}.contains(i + step)) &&
                                !is_vacuum(cells[next].mass);
            steps += is_gas ? 1 : 0;
            return primitive(cells[is_gas ? next : cell]).velocity;
        };
        const Vector3 before = beside(-1), after = beside(1);
        for (int a = 0; a < 3 && steps > 0; ++a)
            gradient[cell][a] = (after[a] - before[a]) / (steps * grid().spacing(axis));
    }
    return gradient;
}

void NavierStokes::diffuse_row(std::span<Moments> cells, std::span<const Vector3> across, int axis,
                               double dt) const {
    const std::size_t count = cells.size();
    const double length = grid().axis(axis).length();
    std::vector<double> density(count), viscosity(count), conductivity(count), values(count);
    for (std::size_t i = 0; i < count; ++i) {
        const Primitive state = primitive(cells[i]);
        density[i] = 1;  // a vacuum has no links, so any value serves
        if (is_vacuum(state.density)) continue;
        if (!is_physical(state)) return;  // the next survey reports it
        // A free path far beyond the domain levels the flow as well, and keeps round-off small.
        const double most = 100 * length * state.density * std::sqrt(state.temperature);
        density[i] = state.density;
        const auto [mu, kappa] = gas_.transport(state);
        viscosity[i] = std::min(mu, most);
        conductivity[i] = std::min(kappa, Gas::cp * most);
    }

    // Each flow is taken from one cell and given to the next, so all is conserved to round-off.
    const auto pass = [&](std::size_t face, const Moments& flow) {
        Moments& left = cells[(face + count - 1) % count];
        left = left + flow;
        cells[face] = cells[face] - flow;
    };
    for (int a = 0; a < 3; ++a) {
        const std::vector<double> link =
            links(viscosity, axis, a == 0 ? Gas::normal_stress_along * dt : dt);
        // σxx has (2/3) μ ∂y uy too, and σxy has −μ ∂y ux.
        std::vector<double> given(across.empty() || a == 2 ? 0 : count);
        for (std::size_t i = 0; i < given.size(); ++i) {
            const double slope = 0.5 * (across[i][1 - a] + across[(i + count - 1) % count][1 - a]);
            given[i] = (a == 0 ? Gas::normal_stress_across / Gas::normal_stress_along : 1) *
                       link[i] * grid().spacing(axis) * slope;
        }
        for (std::size_t i = 0; i < count; ++i) {
            const double gain = given.empty() ? 0 : given[(i + 1) % count] - given[i];
            values[i] = (cells[i].momentum[a] + gain) / density[i];
        }
        const std::vector<double> u = diffuse(density, link, values);
        for (std::size_t i = 0; i < count; ++i) {
            const double left = u[(i + count - 1) % count];
            Moments flow;
            flow.momentum[a] = link[i] * (u[i] - left) + (given.empty() ? 0 : given[i]);
            flow.energy = flow.momentum[a] * 0.5 * (u[i] + left);
            pass(i, flow);
        }
    }

    for (std::size_t i = 0; i < count; ++i) values[i] = primitive(cells[i]).temperature;
    const std::vector<double> link = links(conductivity, axis, dt / Gas::cv);
    const std::vector<double> theta = diffuse(density, link, values);
    for (std::size_t i = 0; i < count; ++i)
        pass(i, {0, {}, Gas::cv * link[i] * (theta[i] - theta[(i + count - 1) % count])});
}

// The arriving gas is no Maxwellian: it already carries half the stress and heat flux.
double NavierStokes::wall_factor(const grid::End& wall) const {
    return 2 / (2 - std::lerp(wall.accommodation, 1.0, wall.absorbed));
}

std::vector<double> NavierStokes::links(std::span<const double> coefficients, int axis,
                                        double dt) const {
    const std::size_t count = coefficients.size();
    const double dx = grid().spacing(axis);
    std::vector<double> link(count);
    for (std::size_t i = grid().is_periodic(axis) ? 0 : 1; i < count; ++i) {
        // Beside a far thinner gas, the round-off of a flow at the mean would swamp that gas.
        const auto [least, most] =
            std::minmax(coefficients[i], coefficients[(i + count - 1) % count]);
        link[i] = std::min(0.5 * (least + most), 100 * least) * dt / (dx * dx);
    }
    return link;
}

}  // namespace parakin::fluid
