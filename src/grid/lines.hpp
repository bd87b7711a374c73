// The gas of a block as lines of cells along each axis. A solver that can advance one line
// between its two faces thereby serves 1D and 2D, and bodies of any shape.
#pragma once

#include <array>

#include "core/threads.hpp"

namespace parakin::grid {

/// The indices along x and y of a cell, and of a rectangle of cells.
using Index = std::array<int, 2>;
using Box = std::array<Range, 2>;

/// The sides of the domain, which are the ends 0 to 3.
inline constexpr std::array side_names{"left", "right", "bottom", "top"};

/// A face of a cell of gas. Side 0 is the lower one.
struct Face {
    static constexpr int open = -1;

    int axis = 0;
    int side = 0;
    int end = open;  ///< the number of the end at the face, or `open` if gas lies beyond
    double x = 0;
    double y = 0;

    [[nodiscard]] bool is_end() const { return end != open; }
};

/// An unbroken run of cells of gas along one axis, between two faces.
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
