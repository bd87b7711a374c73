#include "grid/grid.hpp"

#include <cmath>
#include <utility>

namespace parakin::grid {
namespace {

int wrapped(int index, int count) { return (index % count + count) % count; }

}  // namespace

Grid::Grid(std::vector<SpaceAxis> axes, std::vector<End> ends, const BodyAt& body_at)
    : dimensions_(static_cast<int>(axes.size())), axes_(std::move(axes)), ends_(std::move(ends)) {
    axes_.resize(2, SpaceAxis({-0.5, 0.5, 1}, false));
    if (bodies() > 0) {
        std::vector<std::uint8_t> solids;
        for (int j = 0; j < axes_[1].cells(); ++j) {
            for (int i = 0; i < axes_[0].cells(); ++i)
                solids.push_back(body_at({.x = axes_[0].centre(i), .y = axes_[1].centre(j)}));
        }
        solids_ = std::make_shared<const std::vector<std::uint8_t>>(std::move(solids));
    }
    split(alone(), 1);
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
    if (solids_) {
        std::vector<std::uint8_t> solids;
        for (int j = 0; j < coarse.axes_[1].cells(); ++j) {
            for (int i = 0; i < coarse.axes_[0].cells(); ++i)
                solids.push_back((*solids_)[faces[1][j] * axes_[0].cells() + faces[0][i]]);
        }
        coarse.solids_ = std::make_shared<const std::vector<std::uint8_t>>(std::move(solids));
    }
    coarse.split(alone(), 1);
    return coarse;
}

// The ranks are counted along x first, as the cells are.
void Grid::split(Group& group, int ranks_y) {
    group_ = &group;
    ranks_ = {group.size() / ranks_y, ranks_y};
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

Box Grid::block_of(int rank) const {
    return {share(axes_[0].cells(), ranks_[0], rank % ranks_[0]),
            share(axes_[1].cells(), ranks_[1], rank / ranks_[0])};
}

Primitive Grid::gas_at(const Face& face, double time) const {
    Primitive gas = ends_[face.end].gas(time, face.x, face.y);
    if (face.end >= first_body) gas.velocity[face.axis] = 0;
    return gas;
}

Variables Grid::centre(int cell, double time) const {
    const auto [i, j] = index(cell);
    return {.x = axes_[0].centre(block_[0].begin + i),
            .t = time,
            .y = axes_[1].centre(block_[1].begin + j)};
}

Face Grid::face(Index index, int a, int side) const {
    std::array<double, 2> place{};
    for (int b = 0; b < 2; ++b) {
        index[b] = wrapped(block_[b].begin + index[b], axes_[b].cells());
        place[b] = axes_[b].centre(index[b]);
    }
    place[a] = axes_[a].face(index[a] + side);
    Face face{a, side, Face::open, place[0], place[1]};
    index[a] += 2 * side - 1;
    if (!is_periodic(a) && !Range{0, axes_[a].cells()}.contains(index[a])) {
        face.end = 2 * a + side;
    } else if (solids_) {
        index[a] = wrapped(index[a], axes_[a].cells());
        const int body = (*solids_)[index[1] * axes_[0].cells() + index[0]];
        if (body > 0) face.end = first_body + body - 1;
    }
    return face;
}

std::optional<int> Grid::neighbour(int cell, int a, int side) const {
    Index at = index(cell);
    if (face(at, a, side).is_end()) return std::nullopt;
    at[a] = wrapped(at[a] + 2 * side - 1, axes_[a].cells());
    return number(at);
}

std::vector<Line> Grid::lines_in(const Box& box) const {
    std::vector<Line> lines;
    for (int a = 0; a < dimensions_; ++a) {
        Index at{};
        for (at[1 - a] = box[1 - a].begin; at[1 - a] < box[1 - a].end; ++at[1 - a]) {
            for (at[a] = box[a].begin; at[a] < box[a].end; ++at[a]) {
                if (solid(number(at)) != 0) continue;
                const Index start = at;
                const int stride = a == 0 ? 1 : block_[0].size();
                if (!solids_) at[a] = box[a].end - 1;
                while (at[a] + 1 < box[a].end && solid(number(at) + stride) == 0) ++at[a];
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
                if (line.axis == a && !line.faces[n % 2].is_end())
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
