// For how many steps an operator holds the dear part of itself.
#pragma once

#include <algorithm>

namespace parakin::kinetic {

/// A flow changes fastest at its start, so a hold lasts no longer than a part of the time since.
inline int steps_to_hold(double steps_since_start, int most) {
    constexpr double part = 0.25;
    return static_cast<int>(std::clamp<double>(part * steps_since_start, 1, most));
}

}  // namespace parakin::kinetic
