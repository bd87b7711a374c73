// What the limiter of limiter-inl.hpp reads of the widths of a cell and its neighbours.
#pragma once

namespace parakin::kinetic {

/// Half the cell's width, over the distance between the centres of its neighbours.
constexpr double central_weight(double below, double own, double above) {
    return own / ((below + above) + 2 * own);
}

}  // namespace parakin::kinetic
