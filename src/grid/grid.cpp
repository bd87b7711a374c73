#include "grid/grid.hpp"

#include <cmath>
#include <utility>

#include "grid/blocks.hpp"

namespace parakin::grid {
namespace {

int wrapped(int index, int count) { return (index % count + count) % count; }

Box box_in(const std::array<std::vector<int>, 2>& firsts, int rank) {
    const std::size_t along_x = firsts[0].size() - 1, i = rank % along_x, j = rank / along_x;
    return {Range{firsts[0][i], firsts[0][i + 1]}, Range{firsts[1][j], firsts[1][j + 1]}};
}

}  // namespace

Grid::Grid(std::vector<SpaceAxis> axes, std::vector<End> ends, Geometry geometry,
           const DrainLimit& limit)
    : dimensions_(static_cast<int>(axes.size())),
      axes_(std::move(axes)),
      ends_(std::move(ends)),
      geometry_(std::make_shared<const Geometry>(std::move(geometry))),
      limit_(limit) {
    axes_.resize(2, SpaceAxis({-0.5, 0.5, 1}, false));
    cut_cells();
}

void Grid::cut_cells() {
    cut_ = geometry_->is_plain() ? std::make_shared<const CutCells>()
                                 : std::make_shared<const CutCells>(*geometry_, axes_, limit_);
    split(alone(), 1);
    surface_ = std::make_shared<const std::vector<EndFace>>(surface_pieces(*this));
}

Grid Grid::shared(Group& group, int ranks_y) const {
    Grid block = *this;
    block.split(group, ranks_y);
    return block;
}

Grid Grid::merged(const std::array<std::vector<int>, 2>& faces) const {
    Grid coarse = *this;
    for (int a = 0; a < dimensions_; ++a) {
        std::vector<double> places;
        for (const int i : faces[a]) places.push_back(axes_[a].face(i));
        const Axis extent{places.front(), places.back(), static_cast<int>(places.size()) - 1};
        coarse.axes_[a] = SpaceAxis(extent, is_periodic(a), std::move(places));
    }
    coarse.cut_cells();
    return coarse;
}

// The ranks are counted along x first, as the cells are.
void Grid::split(Group& group, int ranks_y) {
    group_ = &group;
    ranks_ = {group.size() / ranks_y, ranks_y};
    firsts_ = {first_cells(0, ranks_[0]), first_cells(1, ranks_[1])};
    block_ = block_of(group.rank());
    neighbours_ = {};
    for (int a = 0; a < dimensions_; ++a) {
        for (int side = 0; side < 2 && ranks_[a] > 1; ++side) {
            Index next{ranks_below(0), ranks_below(1)};
            next[a] += 2 * side - 1;
            if (!is_periodic(a) && !Range{0, ranks_[a]}.contains(next[a])) continue;
            next[a] = wrapped(next[a], ranks_[a]);
            neighbours_[a][side] = next[1] * ranks_[0] + next[0];
        }
    }
    lines_ = std::make_shared<const std::vector<Line>>(
        lines_in({Range{0, block_[0].size()}, Range{0, block_[1].size()}}));
}

std::vector<int> Grid::first_cells(int a, int blocks) const {
    std::vector<int> firsts{0};
    if (bodies() == 0 || blocks == 1) {
        for (int n = 0; n < blocks; ++n) firsts.push_back(share(axes_[a].cells(), blocks, n).end);
        return firsts;
    }
    std::vector<int> gas(axes_[a].cells());
    for (int cell = 0; cell < all_cells(); ++cell) {
        if (cut_->solid(cell) == 0) ++gas[global_index(cell)[a]];
    }
    return balanced_blocks(gas, blocks);
}

Box Grid::block_of(int rank, Index ranks) const {
    return box_in({first_cells(0, ranks[0]), first_cells(1, ranks[1])}, rank);
}

Box Grid::block_of(int rank) const { return box_in(firsts_, rank); }

int Grid::owner(int global) const {
    const auto below = [&](int a, int i) {
        return static_cast<int>(std::ranges::upper_bound(firsts_[a], i) - firsts_[a].begin()) - 1;
    };
    const auto [i, j] = global_index(global);
    return below(1, j) * ranks_[0] + below(0, i);
}

std::optional<int> Grid::local(int global) const {
    const auto [i, j] = global_index(global);
    if (!block_[0].contains(i) || !block_[1].contains(j)) return std::nullopt;
    return number({i - block_[0].begin, j - block_[1].begin});
}

int Grid::global_at(Index index) const {
    return wrapped(block_[1].begin + index[1], axes_[1].cells()) * axes_[0].cells() +
           wrapped(block_[0].begin + index[0], axes_[0].cells());
}

int Grid::global_beside(int global, int a, int side) const {
    Index at = global_index(global);
    at[a] = wrapped(at[a] + 2 * side - 1, axes_[a].cells());
    return at[1] * axes_[0].cells() + at[0];
}

// A curved wall that slides seems to move across itself a little, since its faces are straight.
Primitive Grid::gas_at(const Face& face, double time) const {
    constexpr double least_vibration = 0.02;
    const End& end = ends_[face.end];
    Primitive gas = end.gas(time, face.middle);
    if (face.body == 0 || !end.is_wall) return gas;
    const Point u{gas.velocity[0], gas.velocity[1]};
    if (end.may_vibrate && std::abs(dot(u, face.normal)) > least_vibration * u.length()) return gas;
    for (int a = 0; a < 2; ++a) gas.velocity[a] = dot(u, face.tangent()) * face.tangent()[a];
    return gas;
}

Variables Grid::centre(int cell, double time) const {
    const auto [i, j] = index(cell);
    Point place{axes_[0].centre(block_[0].begin + i), axes_[1].centre(block_[1].begin + j)};
    if (const std::optional hosted = cut_->volume_in(global(cell)))
        place = cut_->volumes()[*hosted].centroid;
    return {.x = place.x, .t = time, .y = place.y};
}

double Grid::volume(int cell) const {
    const std::optional hosted = cut_->volume_in(global(cell));
    return hosted ? cut_->volumes()[*hosted].size : area(cell, 0) * area(cell, 1);
}

double Grid::gas_fraction(int cell) const {
    if (is_whole(cell) || solid(cell) != 0) return is_whole(cell) ? 1 : 0;
    double gas = 0;
    for (const Tenant& tenant : cut_->tenants().at(global(cell))) gas += tenant.size;
    return std::min(1.0, gas / (area(cell, 0) * area(cell, 1)));
}

std::optional<int> Grid::solved_cell_at(Point place) const {
    const int cell = number({axes_[0].cell_at(place.x), axes_[1].cell_at(place.y)});
    if (is_whole(cell) || solid(cell) != 0)
        return is_whole(cell) ? std::optional(cell) : std::nullopt;
    for (const Tenant& tenant : cut_->tenants().at(cell)) {
        const auto holds = [&](const Trapezoid& gas) { return gas.holds(place); };
        if (tenant.outline.empty() || std::ranges::any_of(tenant.outline, holds))
            return tenant.host;
    }
    return std::nullopt;
}

Face Grid::face(Index index, int a, int side) const {
    const int cell = global_at(index), next = global_beside(cell, a, side);
    const Index at = global_index(cell);
    Face face =
        Face::across(a, side, Face::open,
                     Point::on(a, axes_[a].face(at[a] + side), axes_[1 - a].centre(at[1 - a])),
                     axes_[1 - a].width(at[1 - a]));
    if (!is_periodic(a) && at[a] == side * (axes_[a].cells() - 1)) {
        face.end = geometry_->end_at(2 * a + side, face.middle[1 - a]);
    } else if (cut_->solid(next) != 0) {
        face.put_on(cut_->solid(next));
    } else if (!cut_->is_whole(next)) {
        face.end = Face::cut;
    }
    return face;
}

int Grid::link_at(Index index, int a, int side) const {
    return cut_->link_at(global_at(index), a, side);
}

bool Grid::is_beside_outflow(int a, int i, int side) const {
    const auto is_outflow = [&](const SideStretch& stretch) {
        return ends_[stretch.end].type == BoundaryType::outflow;
    };
    return i == side * (axes_[a].cells() - 1) && a < dimensions_ &&
           std::ranges::any_of(geometry_->sides[2 * a + side], is_outflow);
}

std::optional<int> Grid::neighbour(int cell, int a, int side) const {
    const Face between = face(index(cell), a, side);
    if (between.is_end()) return std::nullopt;
    if (between.is_open()) return global_beside(cell, a, side);
    return cut_->volumes()[cut_->faces()[cut_->link_at(cell, a, side)].volume].host;
}

std::vector<Line> Grid::lines_in(const Box& box) const {
    std::vector<Line> lines;
    for (int a = 0; a < dimensions_; ++a) {
        Index at{};
        for (at[1 - a] = box[1 - a].begin; at[1 - a] < box[1 - a].end; ++at[1 - a]) {
            for (at[a] = box[a].begin; at[a] < box[a].end; ++at[a]) {
                if (!is_whole(number(at))) continue;
                const Index start = at;
                const int stride = a == 0 ? 1 : block_[0].size();
                if (is_plain()) at[a] = box[a].end - 1;
                while (at[a] + 1 < box[a].end && is_whole(number(at) + stride)) ++at[a];
                lines.push_back({a,
                                 start,
                                 number(start),
                                 stride,
                                 at[a] - start[a] + 1,
                                 {face(start, a, 0), face(at, a, 1)}});
            }
        }
    }
    return lines;
}

int Grid::line_through(int cell, int a) const {
    if (dimensions_ == 1) return 0;
    const auto key = [](int axis, Index at) { return std::array{axis, at[1 - axis], at[axis]}; };
    const auto after =
        std::ranges::upper_bound(lines(), key(a, index(cell)), {},
                                 [&](const Line& line) { return key(line.axis, line.start); });
    return static_cast<int>(after - lines().begin()) - 1;
}

// An open face of a line is on a side of the block. Each side has a slot for every cell along it.
void Grid::exchange(std::span<double> values, std::size_t size) const {
    for (int a = 0; a < dimensions_; ++a) {
        if (ranks_[a] == 1 && !is_periodic(a)) continue;
        const std::size_t length = size * block_[1 - a].size();
        std::vector<double> memory(4 * length);
        const auto part = [&](int n) { return std::span(memory).subspan(n * length, length); };
        const auto for_open_faces = [&](auto body) {
            for (std::size_t n = 0; n < 2 * lines().size(); ++n) {
                const Line& line = lines()[n / 2];
                if (line.axis == a && line.faces[n % 2].is_open())
                    body(&values[n * size], n % 2, line.start[1 - a] * size);
            }
        };
        for_open_faces([&](const double* value, int side, std::size_t slot) {
            std::copy_n(value, size, &part(side)[slot]);
        });
        group_->start(Channel::moments, {neighbours_[a], {part(0), part(1)}, {part(2), part(3)}});
        group_->finish(Channel::moments);
        for_open_faces([&](double* value, int side, std::size_t slot) {
            std::copy_n(&part(ranks_[a] == 1 ? 1 - side : 2 + side)[slot], size, value);
        });
    }
}

void Grid::gather_doubles(std::span<const double> block, std::span<double> whole) const {
    const std::size_t size = whole.size() / all_cells();
    std::vector<int> counts(group_->size());
    for (int rank = 0; rank < group_->size(); ++rank) {
        const auto [x, y] = block_of(rank);
        counts[rank] = x.size() * y.size() * static_cast<int>(size);
    }
    group_->gather(block, counts, whole);
    if (ranks_[0] == 1 || dimensions_ == 1) return;

    const std::vector by_rank(whole.begin(), whole.end());
    const double* next = by_rank.data();
    for (int rank = 0; rank < group_->size(); ++rank) {
        const Box theirs = block_of(rank);
        for (int cell = 0; cell < theirs[0].size() * theirs[1].size(); ++cell, next += size)
            std::copy_n(next, size, &whole[global_in(theirs, cell) * size]);
    }
}

double Grid::maximum(double value) const {
    group_->maximum({&value, 1});
    return value;
}

std::optional<Failure> Grid::first_failure(std::optional<Failure> own) const {
    if (own) own->cell = global(own->cell);
    return agree_on(own);
}

std::optional<Failure> Grid::agree_on(std::optional<Failure> own) const {
    const double ranks = group_->size();
    const double first =
        -maximum(own ? -(std::max(own->cell, 0) * ranks + group_->rank()) : -HUGE_VAL);
    if (std::isinf(first)) return std::nullopt;

    struct Report {
        double time;
        double cell;
        Moments moments;
    } report{};
    if (own) report = {own->time, 1.0 * own->cell, own->moments};
    group_->broadcast(as_doubles(std::span(&report, 1)), static_cast<int>(std::fmod(first, ranks)));
    return Failure{report.time, static_cast<int>(report.cell), report.moments};
}

}  // namespace parakin::grid
