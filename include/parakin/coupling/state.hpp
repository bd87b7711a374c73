// The state that parareal iterates on: the five conserved moments of every cell.
#pragma once

#include <span>
#include <type_traits>

#include "parakin/core/moments.hpp"

namespace parakin::coupling {

inline constexpr std::size_t moment_count = 5;
static_assert(sizeof(Moments) == moment_count * sizeof(double) &&
              std::is_standard_layout_v<Moments>);

inline std::span<Moments> as_moments(std::span<double> state) {
    return {reinterpret_cast<Moments*>(state.data()), state.size() / moment_count};
}

inline std::span<const Moments> as_moments(std::span<const double> state) {
    return {reinterpret_cast<const Moments*>(state.data()), state.size() / moment_count};
}

}  // namespace parakin::coupling
