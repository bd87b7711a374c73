#include "grid/bodies/outline_index.hpp"

#include <algorithm>
#include <utility>

#include "core/threads.hpp"

namespace parakin::grid {
namespace {

double snapped(const SpaceAxis& axis, double place) {
    const int i = axis.cell_at(place);
    for (const double face : {axis.face(i), axis.face(i + 1)}) {
        if (std::abs(place - face) < coincidence * axis.width(i)) return face;
    }
    return place;
}

// The cells whose inside an interval meets. The interval may be a single place.
Range cells_met(const SpaceAxis& axis, double from, double to) {
    const auto [lower, upper] = std::minmax(from, to);
    if (upper <= axis.face(0) || lower >= axis.face(axis.cells())) return {};
    const int last = axis.cell_at(upper);
    return {axis.cell_at(lower), axis.face(last) == upper ? last : last + 1};
}

}  // namespace

OutlineIndex::OutlineIndex(std::span<const Shape> shapes, std::span<const SpaceAxis> axes)
    : axes_(axes), strips_(static_cast<std::size_t>(strips_per_cell) * axes[0].cells()) {
    const auto on_cells = [&](Point corner) {
        return Point{snapped(axes[0], corner.x), snapped(axes[1], corner.y)};
    };
    for (int shape = 0; shape < std::ssize(shapes); ++shape) {
        for (const Segment& segment : shapes[shape].segments) {
            Point from = on_cells(segment.from), to = on_cells(segment.to);
            if (to.x < from.x) std::swap(from, to);
            if (from != to) add({{from, to}, shape, shapes[shape].body});
        }
    }
}

int OutlineIndex::strip_at(double x) const {
    const int i = axes_[0].cell_at(x);
    const double strip = strips_per_cell * (x - axes_[0].face(i)) / axes_[0].width(i);
    return i * strips_per_cell + static_cast<int>(std::clamp(strip, 0.0, strips_per_cell - 1.0));
}

void OutlineIndex::add(const Edge& edge) {
    const bool is_upright = edge.from.x == edge.to.x;
    const Range columns = cells_met(axes_[0], edge.from.x, edge.to.x);
    for (int i = columns.begin; i < columns.end; ++i) {
        const auto y_at = [&](double x) {
            return edge.y_at(std::clamp(x, edge.from.x, edge.to.x));
        };
        const Range rows =
            is_upright ? cells_met(axes_[1], edge.from.y, edge.to.y)
                       : cells_met(axes_[1], y_at(axes_[0].face(i)), y_at(axes_[0].face(i + 1)));
        for (int j = rows.begin; j < rows.end; ++j)
            crossed_[j * axes_[0].cells() + i].push_back(edge);
    }
    if (is_upright || columns.size() == 0) return;
    for (int strip = strip_at(edge.from.x), last = strip_at(edge.to.x); strip <= last; ++strip)
        strips_[strip].push_back(edge);
}

// A ray goes down from the point. An edge has its left end and not its right one, so the ray meets
// only one of two edges at their common corner.
int OutlineIndex::body_at(Point point) const {
    const Edge* entered = nullptr;
    for (const Edge& edge : strips_[strip_at(point.x)]) {
        if (entered != nullptr && entered->shape != edge.shape) break;
        if (edge.from.x <= point.x && point.x < edge.to.x && edge.y_at(point.x) < point.y)
            entered = entered == nullptr ? &edge : nullptr;
    }
    return entered == nullptr ? 0 : entered->body;
}

}  // namespace parakin::grid
