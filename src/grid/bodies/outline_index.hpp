// The segments of all outlines, sorted into the cells of a grid.
#pragma once

#include <map>
#include <span>
#include <vector>

#include "grid/bodies/geometry.hpp"
#include "grid/space_axis.hpp"

namespace parakin::grid {

class OutlineIndex {
public:
    /// A segment that runs from left to right, or is upright.
    struct Edge : Segment {
        int shape;
        int body;
    };

    /// A corner that all but lies on a face of the cells is put on it.
    OutlineIndex(std::span<const Shape> shapes, std::span<const SpaceAxis> axes);

    /// The first body that holds a point of the domain; 0 in the gas.
    [[nodiscard]] int body_at(Point point) const;
    /// The edges that pass through the inside of each cell, by the cell's number.
    [[nodiscard]] const std::map<int, std::vector<Edge>>& crossed_cells() const { return crossed_; }

private:
    static constexpr int strips_per_cell = 8;

    [[nodiscard]] int strip_at(double x) const;
    void add(const Edge& edge);

    std::span<const SpaceAxis> axes_;
    /// The edges that reach into each narrow upright strip, in the order of their shapes.
    std::vector<std::vector<Edge>> strips_;
    std::map<int, std::vector<Edge>> crossed_;
};

}  // namespace parakin::grid
