// The limiter of the second-order scheme. With a the difference from the cell upwind and b that to
// the cell downwind, the face between them lies
//
//   minmod(a, κ b, (a + b)/4)
//
// from the cell's value. κ = 1 would be the monotonised central limiter. There a face can take the
// value of the next cell and forget its own, and then a flow across the grid's lines jitters for
// ever.
#pragma once

#include <algorithm>

namespace parakin::kinetic {

/// κ
inline constexpr double downwind_bound = 0.75;

/// The b for which a face lies `part` of a/2 from the cell's value, for a part from 0 to 1. Over a.
inline double difference_for_slope(double part) {
    return std::max(0.5 * part / downwind_bound, 2 * part - 1);
}

}  // namespace parakin::kinetic
