// The gas of a block as lines of cells along each axis. A solver that knows one line and its two
// faces so serves both dimensions, and bodies of any shape.
#pragma once

#include <array>

#include "core/threads.hpp"

namespace parakin::grid {

/// The indices along x and y of a cell, and of a rectangle of cells.
using Index = std::array<int, 2>;
using Box = std::array<Range, 2>;

/// The first ends, in their order.
inline constexpr std::array side_names{"left", "right", "bottom", "top"};

/// A face of a cell of gas. Side 0 is the lower one.
struct Face {
    static constexpr int open = -1;

    int axis = 0;
    int side = 0;
    int end = open;  ///< the number of the end that stands there, unless gas lies beyond
    double x = 0;
    double y = 0;

    [[nodiscard]] bool is_end() const { return end != open; }
};

struct Line {
    int axis = 0;
    Index start{};
    int first = 0;  ///< the number of that cell
    int stride = 1;
    int count = 0;
    std::array<Face, 2> faces{};

    /// The number of its i-th cell.
    [[nodiscard]] int operator[](int i) const { return first + i * stride; }
    [[nodiscard]] int outermost(int side) const { return (*this)[side * (count - 1)]; }
};

}  // namespace parakin::grid
