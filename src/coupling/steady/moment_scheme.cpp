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
        for (int a = 0; a < grid.dimensions() && grid.is_whole(cell); ++a)
            sloped_[cell][a] = sloped_part(cell, a);
        if (const std::optional volume = grid.cut().volume_in(cell))
            sloped_[cell].fill(sloped_part(grid.cut().volumes()[*volume]));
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

// The slope falls as it does under the limiter of the cut cells.
double MomentScheme::sloped_part(const grid::CutVolume& volume) const {
    const Primitive& own = gases_[volume.host].state;
    double steepness = 0;
    for (const grid::GradientTerm& term : volume.gradient) {
        const Primitive& other = gases_[term.cell].state;
        if (!is_physical(own) || !is_physical(other)) return 0;
        steepness += relative_rise(own, other).squaredNorm();
    }
    const double h = std::min(paths(volume.host, 0), paths(volume.host, 1));
    return h / (1 + h) / (1 + steepness);
}

std::vector<MomentScheme::Exit> MomentScheme::exits(int cell) const {
    std::vector<Exit> all;
    for (int n = 0; n < 2 * grid_.dimensions() && grid_.is_whole(cell); ++n)
        all.push_back(exit_of_whole(cell, n / 2, n % 2));
    if (const std::optional volume = grid_.cut().volume_in(cell)) {
        for (const grid::CutFace& cut : grid_.cut().faces_of(grid_.cut().volumes()[*volume])) {
            all.push_back({cut.face, cut.acting_area(), cut.beyond, {}});
            add_plane(*volume, cut.offset, {1, 1}, all.back().terms);
        }
    }
    return all;
}

MomentScheme::Exit MomentScheme::exit_of_whole(int cell, int a, int side) const {
    const int i = grid_.index(cell)[a];
    const grid::Face face = grid_.face(grid_.index(cell), a, side);
    const bool has_behind = grid_.neighbour(cell, a, 1 - side).has_value();
    const double own = grid_.width(a, i), part = sloped_[cell][a];
    Exit exit{face, face.area, grid_.neighbour(cell, a, side).value_or(-1), {}};
    Share upwind, downwind;
    if (face.is_end()) {
        const double lever = has_behind ? part * own / (own + grid_.width(a, i + 1 - 2 * side)) : 0;
        upwind = {-lever, -lever};
    } else {
        const double one_sided = part * own / (own + grid_.width(a, i + 2 * side - 1));
        downwind = {one_sided, one_sided};
        if (paths(cell, a) > thick_paths && has_behind) {
            downwind.conserved =
                part * kinetic::central_weight(grid_.width(a, i - 1), own, grid_.width(a, i + 1));
            upwind.conserved = -downwind.conserved;
        }
    }
    exit.terms.emplace_back(
        cell, Share{1 - upwind.conserved - downwind.conserved, 1 - upwind.other - downwind.other});
    add_beyond(cell, a, 1 - side, upwind, exit.terms);
    add_beyond(cell, a, side, downwind, exit.terms);
    return exit;
}

void MomentScheme::add_beyond(int cell, int a, int side, Share share, Terms& terms) const {
    if (share.conserved == 0 && share.other == 0) return;
    if (const int next = grid_.global_beside(cell, a, side); grid_.is_whole(next)) {
        terms.emplace_back(next, share);
        return;
    }
    const grid::CutFace& link = grid_.cut().faces()[grid_.cut().link_at(cell, a, side)];
    add_plane(link.volume, link.ghost_offset, share, terms);
}

void MomentScheme::add_plane(int volume, grid::Point offset, Share share, Terms& terms) const {
    const grid::CutVolume& of = grid_.cut().volumes()[volume];
    double own = 1;
    for (const auto& [cell, weight] : of.gradient) {
        const double part = sloped_[of.host][0] * dot(weight, offset);
        if (part != 0) terms.emplace_back(cell, part * share);
        own -= part;
    }
    terms.emplace_back(of.host, own * share);
}

// A fast gas carries its stress further than a mean free path.
bool MomentScheme::is_stiff(int cell, int a) const {
    const auto& [density, u, temperature] = gases_[cell].state;
    return gases_[cell].frequency > 0 &&
           paths(cell, a) > thick_paths * (1 + 2 * std::abs(u[a]) / std::sqrt(temperature));
}

}  // namespace parakin::coupling
