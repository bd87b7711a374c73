#include "setup/regridder.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "grid/chambers.hpp"
#include "velocity/combine.hpp"
#include "velocity/moment_fit.hpp"

namespace parakin::setup {

Regridder::Regridder(const SavedCells& saved, const grid::Grid& whole,
                     const velocity::Layout& layout, Source source)
    : saved_(saved), layout_(layout), source_(std::move(source)), projector_(layout) {
    for (int a = 0; a < whole.dimensions(); ++a) axes_.push_back(whole.axis(a));
    if (whole.bodies() > 0 && !saved.are_the_runs) find_chambers(whole);
}

void Regridder::find_chambers(const grid::Grid& whole) {
    const std::vector<grid::Chamber> chambers = grid::find_chambers(whole);
    if (chambers.size() < 2) return;
    chambers_.assign(whole.cells(), any_chamber);
    for (int chamber = 0; chamber < std::ssize(chambers); ++chamber) {
        for (const int cell : chambers[chamber].cells) chambers_[cell] = chamber;
    }
    saved_chambers_.assign(saved_.solid.size(), any_chamber);
    const auto mark = [&](grid::Index index, int chamber) {
        for (const Overlap& y : overlaps(1, index[1])) {
            for (const Overlap& x : overlaps(0, index[0])) {
                int& own = saved_chambers_[saved_.number({x.index, y.index})];
                own = own == any_chamber || own == chamber ? chamber : several_chambers;
            }
        }
    };
    for (int cell = 0; cell < whole.cells(); ++cell) {
        if (whole.is_whole(cell)) mark(whole.index(cell), chambers_[cell]);
        for (const auto& [host, share] : whole.cut().hosts_of(cell))
            mark(whole.index(cell), chambers_[host]);
    }
    std::vector<bool> is_served(chambers.size());
    for (std::size_t cell = 0; cell < saved_chambers_.size(); ++cell) {
        if (saved_chambers_[cell] >= 0 && !saved_.solid[cell])
            is_served[saved_chambers_[cell]] = true;
    }
    for (int& chamber : chambers_) {
        if (chamber >= 0 && !is_served[chamber]) chamber = any_chamber;
    }
}

bool Regridder::serves(grid::Index index, int chamber) const {
    return saved_.holds_gas(index) &&
           (chamber == any_chamber || saved_chambers_[saved_.number(index)] == chamber);
}

void Regridder::fill(int cell, double* slab) {
    const bool planar = axes_.size() == 2;
    const int i = cell % axes_[0].cells(), j = cell / axes_[0].cells();
    const std::vector<Overlap> along_x = overlaps(0, i);
    const std::vector<Overlap> along_y = planar ? overlaps(1, j) : std::vector<Overlap>{{0, 1, 0}};
    const int oldest = planar ? saved_.number({0, along_y[0].index - 1}) : along_x[0].index - 1;
    planes_.erase(planes_.begin(), planes_.lower_bound(oldest));

    const int chamber = chambers_.empty() ? any_chamber : chambers_[cell];
    const auto for_gas = [&](auto body) {
        for (const Overlap& y : along_y) {
            for (const Overlap& x : along_x) {
                if (serves({x.index, y.index}, chamber)) body(x, y);
            }
        }
    };
    double volume = 0;
    for_gas([&](const Overlap& x, const Overlap& y) { volume += x.length * y.length; });
    const std::ptrdiff_t size = layout_.slab_size();
    if (volume == 0) {
        const grid::Index nearest = saved_.nearest(
            {along_x[0].index, along_y[0].index}, {axes_[0].centre(i), axes_.back().centre(j)},
            [&](grid::Index index) { return serves(index, chamber); });
        std::copy_n(plane_at(nearest).mean.data(), size, slab);
        return;
    }
    std::fill_n(slab, size, 0.0);
    for_gas([&](const Overlap& x, const Overlap& y) {
        const double share = x.length * y.length / volume;
        const grid::Index index{x.index, y.index};
        velocity::combine(size, {1, slab}, {share, plane_at(index).mean.data()}, slab);
        if (x.offset == 0 && y.offset == 0) return;
        const auto& [slope_x, slope_y] = sloped_plane_at(index).slopes;
        velocity::combine(size, {1, slab}, {share * x.offset, slope_x.data()},
                          {share * y.offset, slope_y.data()}, slab);
    });
}

// Faces that differ only by round-off are one, so that a cell of both grids is copied exactly.
std::vector<Regridder::Overlap> Regridder::overlaps(int a, int index) const {
    const std::vector<double>& faces = saved_.faces[a];
    const double lower = axes_[a].face(index), upper = axes_[a].face(index + 1);
    const double margin = 1e-9 * (upper - lower) + 8 * std::numeric_limits<double>::epsilon() *
                                                       std::max(-faces.front(), faces.back());
    const auto after = std::upper_bound(faces.begin() + 1, faces.end() - 1, lower + margin);
    std::vector<Overlap> parts;
    for (int k = static_cast<int>(after - faces.begin()) - 1; k < saved_.cells(a); ++k) {
        const double width = faces[k + 1] - faces[k];
        const auto cut = [&](double length) { return length > margin ? length : 0; };
        const double below = cut(lower - faces[k]), above = cut(faces[k + 1] - upper);
        parts.push_back({k, std::max(0.0, width - below - above), (below - above) / width});
        if (faces[k + 1] >= upper - margin) break;
    }
    return parts;
}

Regridder::Plane& Regridder::plane_at(grid::Index index) {
    Plane& plane = planes_[saved_.number(index)];
    if (plane.mean.size() == 0) {
        plane.mean = Buffer(layout_.slab_size());
        source_(saved_.number(index), plane.mean.data());
    }
    return plane;
}

const Regridder::Plane& Regridder::sloped_plane_at(grid::Index index) {
    Plane& plane = plane_at(index);
    if (plane.slopes[0].size() == 0) {
        for (int a = 0; a < 2; ++a) limit_slope(index, a, plane);
        keep_positive(plane);
        keep_warm(plane);
    }
    return plane;
}

// The monotonised central slope. Where the gas ends on one side, the slope is one-sided.
void Regridder::limit_slope(grid::Index index, int a, Plane& plane) {
    plane.slopes[a] = Buffer(layout_.slab_size());
    const int chamber =
        saved_chambers_.empty() ? any_chamber : saved_chambers_[saved_.number(index)];
    std::array<grid::Index, 2> beside{index, index};
    for (int side = 0; side < 2; ++side) {
        beside[side][a] += 2 * side - 1;
        if (!serves(beside[side], chamber)) beside[side] = index;
    }
    if (beside[0] == beside[1]) return;
    const double scale = (saved_.centre(a, index[a]) - saved_.faces[a][index[a]]) /
                         (saved_.centre(a, beside[1][a]) - saved_.centre(a, beside[0][a]));
    const double* below = plane_at(beside[0]).mean.data();
    const double* above = plane_at(beside[1]).mean.data();
    const double* mean = plane.mean.data();
    double* slope = plane.slopes[a].data();
    const std::ptrdiff_t size = layout_.slab_size();
    velocity::combine(size, {scale, above}, {-scale, below}, slope);
    if (beside[0] == index || beside[1] == index) return;
    for (std::ptrdiff_t k = 0; k < size; ++k) {
        const double back = mean[k] - below[k], ahead = above[k] - mean[k];
        const double least = std::min(std::max(back, ahead), 0.0);
        const double most = std::max(std::min(back, ahead), 0.0);
        slope[k] = std::min(std::max(slope[k], least), most);
    }
}

// f keeps its sign up to the corners of the cell, with room for round-off.
void Regridder::keep_positive(Plane& plane) const {
    constexpr double largest_fall = 0.999, tiny = std::numeric_limits<double>::min();
    const std::ptrdiff_t width = layout_.width();
    for (int row = 0; row < layout_.rows(); ++row) {
        if (velocity::is_signed(layout_, row)) continue;
        const double* mean = &plane.mean[row * width];
        double* x = &plane.slopes[0][row * width];
        double* y = &plane.slopes[1][row * width];
        for (std::ptrdiff_t k = 0; k < width; ++k) {
            const double room = largest_fall * std::abs(mean[k]);
            const double kept = room / (std::max(room, std::abs(x[k]) + std::abs(y[k])) + tiny);
            x[k] *= kept;
            y[k] *= kept;
        }
    }
}

// Sums that are limited one by one may belong to no gas. So the slopes shrink until every corner
// keeps half of the cell's temperature.
void Regridder::keep_warm(Plane& plane) {
    constexpr double least_part = 0.1;
    const Moments mean = projector_.project(plane.mean.data());
    const Moments x = projector_.project(plane.slopes[0].data());
    const Moments y = projector_.project(plane.slopes[1].data());
    const auto is_warm = [coldest = 0.5 * primitive(mean).temperature](const Moments& corner) {
        return corner.mass > 0 && primitive(corner).temperature > coldest;
    };
    double part = 1;
    for (const Moments& rise : {x + y, x - y, y - x, -1.0 * (x + y)}) {
        while (part > 0 && !is_warm(mean + part * rise)) part = part > least_part ? part / 2 : 0;
    }
    if (part == 1) return;
    for (Buffer& slope : plane.slopes) {
        for (double& value : slope.span()) value *= part;
    }
}

}  // namespace parakin::setup
