#include "coupling/steady/moment_scheme.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>

#include "gas/conserved.hpp"
#include "kinetic/steady/smooth_faces.hpp"
#include "kinetic/transport/central_weight.hpp"

namespace parakin::coupling {
namespace {

constexpr double thick_paths = 1.5;

// About the part by which f changes from one gas to another.
Eigen::Vector<double, moment_count> relative_rise(const Primitive& from, const Primitive& to) {
    const double speed = std::sqrt(0.5 * (from.temperature + to.temperature));
    const auto slip = [&](int a) { return (to.velocity[a] - from.velocity[a]) / speed; };
    return {std::log(to.density / from.density), slip(0), slip(1), slip(2),
            std::log(to.temperature / from.temperature)};
}

}  // namespace

MomentScheme::MomentScheme(const grid::Grid& grid, std::span<const LocalGas> gases, int order)
    : grid_(grid), gases_(gases), sloped_(grid.cells()) {
    for (int cell = 0; cell < grid.cells() && order > 1; ++cell) {
        for (int a = 0; a < grid.dimensions(); ++a) sloped_[cell][a] = sloped_part(cell, a);
    }
}

// At a kink the slope falls as it does under the kinetic scheme's limiter.
double MomentScheme::sloped_part(int cell, int a) const {
    const Primitive& own = gases_[cell].state;
    std::array<Eigen::Vector<double, moment_count>, 2> rises;
    for (int side = 0; side < 2; ++side) {
        const Primitive& other = gases_[grid_.neighbour(cell, a, side).value_or(cell)].state;
        if (!is_physical(own) || !is_physical(other) ||
            grid_.is_beside_outflow(a, grid_.index(cell)[a], side))
            return 0;
        rises[side] = relative_rise(own, other);
    }
    const double kink =
        (rises[0] + rises[1]).squaredNorm() /
        (rises[0].squaredNorm() + rises[1].squaredNorm() + 2 * std::pow(kinetic::limiter_floor, 2));
    const double h = paths(cell, a);
    return h / (1 + h) * std::max(0.0, 1 - kink);
}

MomentScheme::Stencil MomentScheme::stencil(int cell, int a, int side) const {
    const int i = grid_.index(cell)[a];
    const double own = grid_.width(a, i), part = sloped_[cell][a];
    const double one_sided = part * own / (own + grid_.width(a, i + 2 * side - 1));
    if (paths(cell, a) <= thick_paths || !grid_.neighbour(cell, a, 1 - side))
        return {{}, {1 - one_sided, 1 - one_sided}, {one_sided, one_sided}};
    const double central =
        part * kinetic::central_weight(grid_.width(a, i - 1), own, grid_.width(a, i + 1));
    return {{-central, 0}, {1, 1 - one_sided}, {central, one_sided}};
}

double MomentScheme::lever(int cell, int next, int a) const {
    return sloped_[cell][a] * width(cell, a) / (width(cell, a) + width(next, a));
}

// A fast gas carries its stress further than a mean free path.
bool MomentScheme::is_stiff(int cell, int a) const {
    const auto& [density, u, temperature] = gases_[cell].state;
    return gases_[cell].frequency > 0 &&
           paths(cell, a) > thick_paths * (1 + 2 * std::abs(u[a]) / std::sqrt(temperature));
}

}  // namespace parakin::coupling
