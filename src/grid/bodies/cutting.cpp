#include "grid/bodies/cutting.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace parakin::grid {
namespace {

// A face of a wall stands for fragments whose normals differ by up to this angle.
constexpr double widest_turn = 0.35;
// As parts of a cell's width: a wall too short for a face of its own, and the round-off of a place.
constexpr double shortest_wall = 1e-3;
constexpr double round_off = 1e-13;

// The fragments go by the angle of their normals, from the widest gap between two angles on.
std::vector<WallFragment> coalesce(std::vector<WallFragment> fragments) {
    const auto angle = [](const WallFragment& of) { return std::atan2(of.area.y, of.area.x); };
    const auto turn = [&](const WallFragment& from, const WallFragment& to) {
        const double difference = angle(to) - angle(from);
        return difference < 0 ? difference + 2 * std::numbers::pi : difference;
    };
    std::ranges::stable_sort(fragments, {}, angle);
    std::size_t start = 0;
    for (std::size_t n = 1; n < fragments.size(); ++n) {
        const std::size_t before_start = (start == 0 ? fragments.size() : start) - 1;
        if (turn(fragments[n - 1], fragments[n]) > turn(fragments[before_start], fragments[start]))
            start = n;
    }
    std::ranges::rotate(fragments, fragments.begin() + static_cast<std::ptrdiff_t>(start));
    std::ranges::stable_sort(fragments, {}, &WallFragment::body);

    std::vector<WallFragment> sums;
    for (auto first = fragments.begin(), next = first; first != fragments.end(); first = next) {
        WallFragment& sum = sums.emplace_back(WallFragment{first->middle, {}, first->body});
        for (double length = 0; next != fragments.end() && next->body == first->body &&
                                turn(*first, *next) < widest_turn;
             ++next) {
            length += next->area.length();
            sum.middle = sum.middle + next->area.length() / length * (next->middle - sum.middle);
            sum.area = sum.area + next->area;
        }
    }
    return sums;
}

Face face_of(const WallFragment& wall, double width) {
    const int axis = std::abs(wall.area.y) > std::abs(wall.area.x) ? 1 : 0;
    Face face = Face::across(axis, wall.area[axis] > 0 ? 0 : 1, Face::open, wall.middle,
                             wall.area.length());
    face.put_on(wall.body);
    if (std::abs(wall.area[1 - axis]) > round_off * width) face.normal = 1 / face.area * wall.area;
    return face;
}

// The longest wall takes up the shortest ones, and whatever else keeps the faces from closing. It
// also moves along itself until a uniform pressure has no torque.
void add_walls(std::vector<WallFragment> fragments, double width, std::vector<PartFace>& faces) {
    const auto length = [](const WallFragment& wall) { return wall.area.length(); };
    std::erase_if(fragments, [&](const auto& wall) { return length(wall) < round_off * width; });
    if (fragments.empty()) return;
    std::vector<WallFragment> walls = coalesce(std::move(fragments));
    std::ranges::stable_sort(walls, std::greater(), length);
    while (walls.size() > 1 && length(walls.back()) < shortest_wall * width) walls.pop_back();

    for (std::size_t n = 1; n < walls.size(); ++n) faces.push_back({face_of(walls[n], width)});
    WallFragment& longest = walls[0];
    longest.area = {};
    double torque = 0;
    for (const auto& [face, beyond, shift] : faces) {
        longest.area = longest.area - face.area * face.normal;
        torque += face.area * cross(face.middle - longest.middle, face.normal);
    }
    if (length(longest) <= round_off * width) return;
    Face face = face_of(longest, width);
    if (face.area > shortest_wall * width)
        face.middle = face.middle - torque / face.area * face.tangent();
    faces.push_back({face});
}

}  // namespace

Cutting::Cutting(const Geometry& geometry, std::span<const SpaceAxis> axes)
    : geometry_(geometry), axes_(axes), index_(geometry.shapes, axes) {
    for (int j = 0; j < axes[1].cells(); ++j) {
        for (int i = 0; i < axes[0].cells(); ++i)
            solids_.push_back(index_.body_at({axes[0].centre(i), axes[1].centre(j)}));
    }
    for (const auto& [cell, edges] : index_.crossed_cells()) {
        const std::vector<Part>& gas = parts_[cell] = cut_cell(rectangle(cell), edges, index_);
        if (!gas.empty() || solids_[cell] == 0) solids_[cell] = gas.empty() ? edges[0].body : 0;
    }
    for (const auto& [cell, edges] : index_.crossed_cells()) {
        look_for_cuts_at(cell);
        for (int face = 0; face < 4; ++face)
            look_for_cuts_at(next_cell(cell, face / 2, face % 2).value_or(cell));
    }
    for (int side = 0; side < 4; ++side) {
        for (const SideStretch& stretch : geometry.sides[side]) {
            const int axis = side / 2;
            Index index{};
            index[axis] = side % 2 * (axes[axis].cells() - 1);
            index[1 - axis] = axes[1 - axis].cell_at(stretch.until);
            look_for_cuts_at(index[1] * axes[0].cells() + index[0]);
        }
    }
}

// A whole cell has four faces as wide as itself. Beyond each lies an end, a solid cell, or gas.
void Cutting::look_for_cuts_at(int cell) {
    if (solids_[cell] != 0) return;
    const Rectangle whole = rectangle(cell);
    const auto is_plain = [&](const PartFace& each) {
        const Face& face = each.face;
        const Interval along = whole[face.axis], across = whole[1 - face.axis];
        const std::optional next = next_cell(cell, face.axis, face.side);
        return std::abs(face.area - across.length()) < round_off * across.length() &&
               std::abs(face.middle[face.axis] - (face.side == 0 ? along.lower : along.upper)) <
                   round_off * along.length() &&
               (face.is_open() || !next || solids_[*next] != 0);
    };
    const std::vector<PartFace>& all = faces({cell});
    if (parts(cell).size() > 1 || all.size() != 4 || !std::ranges::all_of(all, is_plain))
        cut_.insert(cell);
}

Rectangle Cutting::rectangle(int cell) const {
    const int i = cell % axes_[0].cells(), j = cell / axes_[0].cells();
    return {{{axes_[0].face(i), axes_[0].face(i + 1)}, {axes_[1].face(j), axes_[1].face(j + 1)}}};
}

std::optional<int> Cutting::next_cell(int cell, int axis, int side) const {
    Index index{cell % axes_[0].cells(), cell / axes_[0].cells()};
    const int count = axes_[axis].cells(), next = index[axis] + 2 * side - 1;
    if (!axes_[axis].is_periodic() && !Range{0, count}.contains(next)) return std::nullopt;
    index[axis] = (next + count) % count;
    return index[1] * axes_[0].cells() + index[0];
}

const std::vector<Part>& Cutting::parts(int cell) {
    const auto [place, is_new] = parts_.try_emplace(cell);
    if (is_new && solids_[cell] == 0) place->second.push_back(whole_part(rectangle(cell)));
    return place->second;
}

const std::vector<PartFace>& Cutting::faces(PartId id) {
    const auto [place, is_new] = faces_.try_emplace(id);
    if (!is_new) return place->second;
    std::vector<WallFragment> walls = part(id).walls;
    for (int face = 0; face < 4; ++face) add_side(id, face / 2, face % 2, place->second, walls);
    const auto [x, y] = rectangle(id.cell);
    add_walls(std::move(walls), std::min(x.length(), y.length()), place->second);
    return place->second;
}

// The parts on the two sides of a face find the same overlaps, and so the same bits.
void Cutting::add_side(PartId id, int axis, int side, std::vector<PartFace>& faces,
                       std::vector<WallFragment>& walls) {
    const Rectangle cell = rectangle(id.cell);
    const double place = side == 0 ? cell[axis].lower : cell[axis].upper;
    const std::vector<Interval>& own = part(id).edges[2 * axis + side];
    const std::optional<int> next = next_cell(id.cell, axis, side);
    if (!next) {
        for (const Interval edge : own) add_ends(2 * axis + side, place, edge, faces);
        return;
    }

    const Interval next_extent = rectangle(*next)[axis];
    const double place_beyond = side == 0 ? next_extent.upper : next_extent.lower;
    std::vector<std::pair<Interval, int>> found;  // each edge beyond, with its part
    for (int n = 0; n < std::ssize(parts(*next)); ++n) {
        for (const Interval edge : parts(*next)[n].edges[2 * axis + 1 - side])
            found.emplace_back(edge, n);
    }
    std::ranges::sort(found, {}, [](const auto& each) { return each.first.lower; });
    std::vector<Interval> beyond(found.size());
    std::ranges::transform(found, beyond.begin(), [](const auto& each) { return each.first; });

    const auto add_opening = [&](Interval overlap, std::size_t n) {
        faces.push_back({Face::across(axis, side, Face::open,
                                      Point::on(axis, place, overlap.middle()), overlap.length()),
                         {*next, found[n].second},
                         Point::on(axis, place - place_beyond, 0)});
    };
    const auto add_wall = [&](Interval wall) {
        const double depth = (2 * side - 1) * 10 * coincidence * next_extent.length();
        int body = index_.body_at(Point::on(axis, place_beyond + depth, wall.middle()));
        for (const int near : {*next, id.cell}) {
            const auto edges = index_.crossed_cells().find(near);
            if (body == 0 && edges != index_.crossed_cells().end()) body = edges->second[0].body;
        }
        walls.push_back({Point::on(axis, place, wall.middle()),
                         Point::on(axis, (1 - 2 * side) * wall.length(), 0),
                         body != 0 ? body : solids_[*next]});
    };
    for (const Interval edge : own)
        match_intervals(edge, beyond, coincidence * cell[1 - axis].length(), add_opening, add_wall);
}

void Cutting::add_ends(int side, double place, Interval edge, std::vector<PartFace>& faces) const {
    const int axis = side / 2;
    const double margin = coincidence * axes_[1 - axis].narrowest();
    for (const auto& [until, end] : geometry_.sides[side]) {
        if (until < edge.lower + margin) continue;
        const Interval own{edge.lower, until < edge.upper - margin ? until : edge.upper};
        faces.push_back({Face::across(axis, side % 2, end, Point::on(axis, place, own.middle()),
                                      own.length())});
        if (own.upper == edge.upper) return;
        edge.lower = own.upper;
    }
}

}  // namespace parakin::grid
