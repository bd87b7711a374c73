// The moments of all cells at each slice boundary, one time after another. A long run's are too
// many for memory.
#pragma once

#include <functional>
#include <vector>

#include "parakin/core/moments.hpp"

namespace parakin {

struct History {
    int times = 0;
    std::function<std::vector<Moments>(int slice)> at;
};

}  // namespace parakin
