// The state that parareal iterates on. Each cell has its conserved moments, and after them
// whatever else its transfer keeps.
#pragma once

#include <span>
#include <vector>

#include "gas/conserved.hpp"

namespace parakin::coupling {

using parakin::as_moments;
using parakin::moment_count;

/// Of any kind of state.
inline std::vector<Moments> moments_of(std::span<const double> state, std::size_t cells) {
    std::vector<Moments> moments(cells);
    for (std::size_t i = 0; i < cells; ++i)
        moments[i] = as_moments(state.subspan(i * (state.size() / cells))).front();
    return moments;
}

}  // namespace parakin::coupling
