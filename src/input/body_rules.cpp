#include "input/body_rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "setup/geometry.hpp"
#include "setup/space.hpp"

namespace parakin::input {
namespace {

using grid::Point;

std::string place_text(const Settings& settings, Point place) {
    return setup::describe_place(settings.space, {.x = place.x, .y = place.y});
}

// The key that gives a body its shape.
std::string shape_key(const Settings& settings, std::size_t body) {
    const SolidSettings& solid = settings.space.solids[body];
    const char* name = !solid.file.empty() ? "file" : (solid.points.empty() ? "where" : "points");
    return settings.source.locate(fmt::format("space.solids.{}.{}", body, name));
}

struct PolygonSide {
    Point from;
    Point to;
    std::size_t polygon;
    std::size_t number;
    std::size_t next;  // the number of the side that starts where this one ends

    [[nodiscard]] double left() const { return std::min(from.x, to.x); }
    [[nodiscard]] double offset_of(Point point) const { return cross(to - from, point - from); }
    [[nodiscard]] bool holds(Point point) const {
        return offset_of(point) == 0 && dot(point - from, point - to) <= 0;
    }
};

// Where two sides cross, or where two of one polygon touch other than at their common corner.
std::optional<Point> meeting_of(const PolygonSide& a, const PolygonSide& b) {
    const double before = a.offset_of(b.from), after = a.offset_of(b.to);
    if (before * after < 0 && b.offset_of(a.from) * b.offset_of(a.to) < 0)
        return b.from + before / (before - after) * (b.to - b.from);
    if (a.polygon != b.polygon) return std::nullopt;
    if (a.next != b.number && a.holds(b.from)) return b.from;
    if (b.next != a.number && b.holds(a.from)) return a.from;
    return std::nullopt;
}

// Each side is held against those that start to the left of its right end.
std::optional<Point> self_crossing(const std::vector<Outline>& outlines) {
    std::vector<PolygonSide> sides;
    for (std::size_t polygon = 0; polygon < outlines.size(); ++polygon) {
        const auto& [kind, points] = outlines[polygon];
        const std::size_t count = points.size() - (kind == Outline::Kind::polygon ? 0 : 1);
        for (std::size_t n = 0; kind != Outline::Kind::thin_wall && n < count; ++n) {
            const std::size_t next = (n + 1) % points.size();
            sides.push_back({{points[n][0], points[n][1]},
                             {points[next][0], points[next][1]},
                             polygon,
                             n,
                             next});
        }
    }
    std::ranges::sort(sides, {}, &PolygonSide::left);
    for (auto side = sides.begin(); side != sides.end(); ++side) {
        const double right = std::max(side->from.x, side->to.x);
        for (auto other = side + 1; other != sides.end() && other->left() <= right; ++other) {
            if (const std::optional place = meeting_of(*side, *other)) return place;
        }
    }
    return std::nullopt;
}

std::optional<std::string> fault_of_shape(const Settings& settings, const SolidSettings& solid) {
    const std::vector<Outline> outlines = setup::outlines_of(solid);
    if (std::ranges::count(
            std::array{solid.where.is_zero(), solid.points.empty(), solid.file.empty()}, false) > 1)
        return "a body has one of where, points and file; give each shape its own dash";
    if (!solid.file.empty() && outlines.empty()) return solid.file + " gives no outline";
    if (std::ranges::any_of(outlines, [](const Outline& each) { return each.points.size() < 2; }))
        return "an outline needs two different points at least";
    if (const std::optional place = self_crossing(outlines))
        return fmt::format(
            "the outline crosses or touches itself at {}; give the points in their "
            "order round the body",
            place_text(settings, *place));
    const auto is_thin = [](const Outline& each) { return each.kind == Outline::Kind::thin_wall; };
    if (solid.invert && std::ranges::any_of(outlines, is_thin))
        return "a thin wall has no inside, so leave out invert";
    return std::nullopt;
}

bool check_formulas(const Settings& settings, const grid::Grid& whole, Faults& faults) {
    for (std::size_t body = 0; body < settings.space.solids.size(); ++body) {
        const Formula& where = settings.space.solids[body].where;
        for (int cell = 0; cell < whole.cells() && !where.is_constant(); ++cell) {
            if (whole.solid(cell) != static_cast<int>(body) + 1) continue;
            const Variables place = whole.centre(cell, 0);
            if (std::isfinite(where(place))) continue;
            faults.add(shape_key(settings, body),
                       "is not finite at " + setup::describe_place(settings.space, place));
            return false;
        }
    }
    return true;
}

// The velocity in the plane, without the components that are formulas in t.
Point steady_velocity(const BoundarySettings& wall, Point place) {
    const Vector3 u = wall.gas_at(0, place.x, place.y).velocity;
    return {wall.oscillates(0) ? 0 : u[0], wall.oscillates(1) ? 0 : u[1]};
}

}  // namespace

bool check_shapes(const Settings& settings, Faults& faults) {
    bool passed = true;
    for (std::size_t body = 0; body < settings.space.solids.size(); ++body) {
        const SolidSettings& solid = settings.space.solids[body];
        const std::optional<std::string> fault = fault_of_shape(settings, solid);
        if (fault) faults.add(shape_key(settings, body), *fault);
        passed = passed && !fault;
    }
    return passed;
}

// A later body yields what it shares with an earlier one.
bool check_geometry(const Settings& settings, const grid::Grid& whole, Faults& faults) {
    if (!settings.space.y) return true;
    const std::array axes{whole.axis(0), whole.axis(1)};
    for (int side = 0; side < 4; ++side) {
        if (const std::optional place = setup::uncovered_place(settings.space, side, axes)) {
            faults.add(settings.source.locate(setup::end_key(settings.space, side) + ".where"),
                       fmt::format("no part of the side holds at {}; end the list with a part that "
                                   "has no where",
                                   place_text(settings, *place)));
        }
    }
    if (!check_formulas(settings, whole, faults)) return false;

    std::vector<bool> shows(whole.bodies() + 1);
    for (int cell = 0; cell < whole.cells(); ++cell) shows[whole.solid(cell)] = true;
    for (const grid::EndFace& piece : whole.surface()) shows[piece.face.body] = true;
    if (!shows[0])
        faults.add(settings.source.locate("space.solids"),
                   "cover every cell, and leave no room for the gas");
    for (int body = 0; body < whole.bodies() && shows[0]; ++body) {
        if (shows[body + 1]) continue;
        faults.add(shape_key(settings, body),
                   fmt::format("holds no part of the domain{}; check it against space.range{}",
                               body > 0 ? " that an earlier body does not" : "",
                               settings.space.solids[body].has_outlines()
                                   ? ""
                                   : ", and give a wall without thickness by its points"));
    }
    return shows[0];
}

// A polygon that stands for a turning circle moves across itself a little. So does a thin plate's
// tip. Both are let pass, and slide.
void check_wall_motion(const Settings& settings, const grid::Grid& whole) {
    Faults faults;
    constexpr double most_across = 0.15, tip = 0.1;
    const double shortest = tip * std::min(whole.axis(0).narrowest(), whole.axis(1).narrowest());
    for (int body = 0; body < whole.bodies(); ++body) {
        const BoundarySettings& wall = settings.space.solids[body].wall;
        double fastest = 0, across = 0;
        Point worst;
        for (const auto& [face, cell, number] : whole.surface()) {
            if (face.body != body + 1 || face.area < shortest || !wall.is_wall()) continue;
            const Point u = steady_velocity(wall, face.middle);
            fastest = std::max(fastest, u.length());
            if (std::abs(dot(u, face.normal)) <= across) continue;
            across = std::abs(dot(u, face.normal));
            worst = face.middle;
        }
        if (across <= most_across * fastest) continue;
        faults.add(
            settings.source.locate(fmt::format("space.solids.{}.velocity", body)),
            fmt::format("moves the wall across itself, at the speed {:.3g} at {}. A body stays "
                        "in place, so its wall can only slide, or vibrate by a formula in t; "
                        "for a body that flies, let the gas stream past it",
                        across, place_text(settings, worst)));
    }
    faults.raise();
}

}  // namespace parakin::input
