#include "grid/bodies/tracing.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

namespace parakin::grid {
namespace {

// The parts of a cell's width by which a corner may be cut, within which two walls may be taken for
// one, and below which a wall is not seen. A curve strays by a quarter of the first.
constexpr double outline_tolerance = 4e-4;
constexpr double one_edge = 0.01;
constexpr double thinnest_wall = 1e-7;

// A formula along one line.
class Scan {
public:
    Scan(const Formula& where, const SpaceAxis& along, int axis, double across)
        : where_(where), along_(along), axis_(axis), across_(across) {}

    [[nodiscard]] bool holds(double place) const { return where_(at(place)) != 0; }

    // The stretches in which the truth may change. A short one whose ends differ is taken to have
    // one edge. Bounds that are far from tight could keep the others splitting for long, so their
    // number is limited. A program's own formula has no bounds.
    [[nodiscard]] std::vector<Interval> doubtful() const {
        const double cell = along_.narrowest();
        const std::size_t most = 16 * static_cast<std::size_t>(along_.cells());
        std::vector<Interval> found, stretches{{along_.face(0), along_.face(along_.cells())}};
        while (!stretches.empty() && stretches.size() < most &&
               stretches[0].length() > thinnest_wall * cell) {
            for (const Interval& whole : std::exchange(stretches, {})) {
                if (whole.length() < one_edge * cell && holds(whole.lower) != holds(whole.upper)) {
                    found.push_back(whole);
                } else if (!is_settled(whole)) {
                    stretches.insert(stretches.end(), {{whole.lower, whole.middle()},
                                                       {whole.middle(), whole.upper}});
                }
            }
        }
        found.insert(found.end(), stretches.begin(), stretches.end());
        std::ranges::sort(found, {}, &Interval::lower);
        return found;
    }

    // The place of a change of truth, in a stretch whose two ends differ.
    [[nodiscard]] double edge_in(Interval stretch) const {
        constexpr double finest = 1e-4 * coincidence;
        const bool at_first = holds(stretch.lower);
        while (stretch.length() > finest * along_.narrowest() && stretch.lower < stretch.middle() &&
               stretch.middle() < stretch.upper)
            (holds(stretch.middle()) == at_first ? stretch.lower : stretch.upper) =
                stretch.middle();
        return stretch.middle();
    }

private:
    [[nodiscard]] Variables at(double place) const {
        const Point point = Point::on(axis_, place, across_);
        return {.x = point.x, .y = point.y};
    }
    [[nodiscard]] bool is_settled(Interval stretch) const {
        if (!where_.has_bounds()) return where_.is_constant();
        const Bounds bounds = where_.bounds(at(stretch.lower), at(stretch.upper));
        return !(bounds.least <= 0 && 0 <= bounds.greatest && bounds.least < bounds.greatest);
    }

    const Formula& where_;
    const SpaceAxis& along_;
    int axis_;
    double across_;
};

// The faces and the centres of the cells along an axis.
std::vector<double> half_cells(const SpaceAxis& axis) {
    std::vector<double> places{axis.face(0)};
    for (int i = 0; i < axis.cells(); ++i)
        places.insert(places.end(), {axis.centre(i), axis.face(i + 1)});
    return places;
}

class Tracer {
public:
    Tracer(std::span<const Formula* const> formulas, std::span<const SpaceAxis> axes)
        : formulas_(formulas), axes_(axes), outlines_(formulas.size()) {}

    std::vector<std::vector<Segment>> take() && {
        const std::vector<double> places = first_places();
        Sections left = sections_at(places.front());
        for (std::size_t n = 1; n < places.size(); ++n) {
            Sections right = sections_at(places[n]);
            join(left, right);
            left = std::move(right);
        }
        return std::move(outlines_);
    }

private:
    // The sections of all formulas at one x.
    struct Sections {
        double x;
        std::vector<std::vector<double>> edges;
    };

    [[nodiscard]] Sections sections_at(double x) const {
        Sections all{x, {}};
        for (const Formula* where : formulas_) all.edges.push_back(section(*where, axes_[1], 1, x));
        return all;
    }

    // A thin upright wall or slit may lie between two half cells.
    [[nodiscard]] std::vector<double> first_places() const {
        const std::vector<double> regular = half_cells(axes_[0]);
        std::vector<double> places = regular;
        for (const double y : half_cells(axes_[1])) {
            for (const Formula* where : formulas_) {
                const std::vector<double> edges = section(*where, axes_[0], 0, y);
                for (std::size_t n = 1; n < edges.size(); ++n) {
                    if (*std::ranges::upper_bound(regular, edges[n - 1] + margin()) >
                        edges[n] - margin())
                        places.push_back(0.5 * (edges[n - 1] + edges[n]));
                }
            }
        }
        std::ranges::sort(places);
        const auto coincide = [&](double a, double b) { return b - a < margin(); };
        places.erase(std::unique(places.begin(), places.end(), coincide), places.end());
        return places;
    }

    [[nodiscard]] double margin() const { return 0.1 * coincidence * axes_[0].narrowest(); }

    [[nodiscard]] bool is_straight(const Sections& left, const Sections& middle,
                                   const Sections& right) const {
        for (std::size_t body = 0; body < formulas_.size(); ++body) {
            const auto &a = left.edges[body], &b = middle.edges[body], &c = right.edges[body];
            if (a.size() != b.size() || b.size() != c.size()) return false;
            for (std::size_t n = 0; n < b.size(); ++n) {
                // Across a steep edge the distance is less than along y, unless the edge jumps.
                const double stray = std::abs(b[n] - 0.5 * (a[n] + c[n])),
                             rise = std::abs(c[n] - a[n]);
                const double slope =
                    rise / (right.x - left.x) * axes_[0].narrowest() / axes_[1].narrowest();
                if (stray > outline_tolerance * axes_[1].narrowest() *
                                (stray < 0.1 * rise ? std::hypot(1, slope) : 1))
                    return false;
            }
        }
        return true;
    }

    void join(const Sections& left, const Sections& right) {
        const double x = 0.5 * (left.x + right.x);
        if (right.x - left.x < margin() || x == left.x || x == right.x) return jump(left, right);
        const Sections middle = sections_at(x);
        if (is_straight(left, middle, right)) {
            connect(left, middle);
            connect(middle, right);
        } else {
            join(left, middle);
            join(middle, right);
        }
    }

    void connect(const Sections& left, const Sections& right) {
        for (std::size_t body = 0; body < formulas_.size(); ++body) {
            for (std::size_t n = 0; n < left.edges[body].size(); ++n)
                outlines_[body].push_back(
                    {{left.x, left.edges[body][n]}, {right.x, right.edges[body][n]}});
        }
    }

    // Upright segments stand wherever only one of the two sections is in the body.
    void jump(const Sections& left, const Sections& right) {
        connect(left, {right.x, left.edges});
        for (std::size_t body = 0; body < formulas_.size(); ++body) {
            std::vector<double> both;
            std::ranges::merge(left.edges[body], right.edges[body], std::back_inserter(both));
            for (std::size_t n = 0; n < both.size(); n += 2) {
                if (both[n + 1] - both[n] > coincidence * axes_[1].narrowest())
                    outlines_[body].push_back({{right.x, both[n]}, {right.x, both[n + 1]}});
            }
        }
    }

    std::span<const Formula* const> formulas_;
    std::span<const SpaceAxis> axes_;
    std::vector<std::vector<Segment>> outlines_;
};

}  // namespace

std::vector<double> section(const Formula& where, const SpaceAxis& along, int axis, double across) {
    const Scan scan(where, along, axis, across);
    std::vector<double> edges;
    const auto add = [&](double place) {  // two edges at one place cancel
        if (edges.empty() || place - edges.back() > coincidence * along.narrowest())
            return edges.push_back(place);
        edges.pop_back();
    };
    // Every end of a stretch is looked at, so the edges alternate even if the bounds were wrong.
    double known = along.face(0);
    bool inside = scan.holds(known);
    if (inside) add(known);
    const auto go_to = [&](double place) {
        if (place > known && scan.holds(place) != inside) {
            add(scan.edge_in({known, place}));
            inside = !inside;
        }
        known = place;
    };
    for (const Interval& stretch : scan.doubtful()) {
        go_to(stretch.lower);
        go_to(stretch.upper);
    }
    go_to(along.face(along.cells()));
    if (inside) add(known);
    return edges;
}

std::vector<std::vector<Segment>> trace(std::span<const Formula* const> formulas,
                                        std::span<const SpaceAxis> axes) {
    if (formulas.empty()) return {};
    return Tracer(formulas, axes).take();
}

}  // namespace parakin::grid
