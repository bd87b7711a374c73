// The moments of all cells at each slice boundary, fetched on demand, since the whole
// history of a long run does not fit in memory.
#pragma once

#include <functional>
#include <vector>

#include "parakin/core/moments.hpp"

namespace parakin {

struct History {
    int times = 0;
    std::function<std::vector<Moments>(int slice)> at;

    /// The first time that a solver has computed. A steady run has no initial data before its
    /// result.
    [[nodiscard]] int first_computed() const { return times > 1 ? 1 : 0; }
};

}  // namespace parakin
