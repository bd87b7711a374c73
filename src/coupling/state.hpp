// The state that parareal iterates on. Each cell has its five conserved moments, and after them
// whatever else its transfer keeps.
#pragma once

#include <algorithm>
#include <span>
#include <type_traits>
#include <vector>

#include "parakin/core/moments.hpp"

namespace parakin::coupling {

inline constexpr std::size_t moment_count = 5;
static_assert(sizeof(Moments) == moment_count * sizeof(double) &&
              std::is_standard_layout_v<Moments>);

/// For values that are nothing but moments.
inline std::span<Moments> as_moments(std::span<double> state) {
    return {reinterpret_cast<Moments*>(state.data()), state.size() / moment_count};
}

inline std::span<const Moments> as_moments(std::span<const double> state) {
    return {reinterpret_cast<const Moments*>(state.data()), state.size() / moment_count};
}

/// Of any kind of state.
inline std::vector<Moments> moments_of(std::span<const double> state, std::size_t cells) {
    std::vector<Moments> moments(cells);
    for (std::size_t i = 0; i < cells; ++i)
        moments[i] = as_moments(state.subspan(i * (state.size() / cells))).front();
    return moments;
}

}  // namespace parakin::coupling
