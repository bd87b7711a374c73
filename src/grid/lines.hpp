// The whole cells of gas in a block, as lines along each axis. A solver that can advance one line
// between its two faces thereby serves 1D and 2D, and all but the cut cells round any body.
#pragma once

#include <array>

#include "core/threads.hpp"
#include "grid/point.hpp"

namespace parakin::grid {

/// The indices along x and y of a cell, and of a rectangle of cells.
using Index = std::array<int, 2>;
using Box = std::array<Range, 2>;

/// The sides of the domain, which are the ends 0 to 3.
inline constexpr std::array side_names{"left", "right", "bottom", "top"};
/// The number of the end that is the first body's wall. After the bodies come the other parts of
/// sides that have several.
inline constexpr int first_body = 4;

/// A face of a cell of gas.
struct Face {
    static constexpr int open = -1;  ///< gas lies beyond
    static constexpr int cut = -2;   ///< at the end of a line: a cut cell lies beyond

    /// A face across an axis. Side 0 is the lower one of the cell.
    static Face across(int axis, int side, int end, Point middle, double area) {
        return {axis, side, end, middle, Point::on(axis, 1 - 2 * side, 0), area};
    }
    /// Makes the face a part of a body's wall.
    void put_on(int solid) {
        body = solid;
        end = first_body + solid - 1;
    }

    /// The next two are those of the face across an axis that is most like this one.
    int axis = 0;
    int side = 0;
    int end = open;  ///< the number of the end at the face, or one of the two values above
    Point middle{};
    Point normal{1, 0};  ///< into the cell
    double area = 1;
    int body = 0;  ///< whose wall the face is, counted from 1; 0 for any other face

    [[nodiscard]] bool is_end() const { return end >= 0; }
    [[nodiscard]] bool is_open() const { return end == open; }
    /// The normal turned clockwise. On a body's wall it leads clockwise round the body.
    [[nodiscard]] Point tangent() const { return {normal.y, -normal.x}; }
};

/// An unbroken run of whole cells of gas along one axis, between two faces.
struct Line {
    int axis = 0;
    Index start{};
    int first = 0;  ///< the number of the cell at `start`
    int stride = 1;
    int count = 0;
    std::array<Face, 2> faces{};

    /// The number of the line's i-th cell.
    [[nodiscard]] int operator[](int i) const { return first + i * stride; }
    [[nodiscard]] int outermost(int side) const { return (*this)[side * (count - 1)]; }
};

}  // namespace parakin::grid
