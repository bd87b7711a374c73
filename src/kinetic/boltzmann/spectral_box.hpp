// How large a velocity box the spectral method needs.
#pragma once

#include <numbers>

namespace parakin::kinetic {

/// R, the largest relative speed of a collision. The method takes the box as periodic, and with
/// faster collisions f would meet its own images.
constexpr double largest_relative_speed(double box_length) {
    return 2 * box_length / (3 + std::numbers::sqrt2);
}

/// The reach of Carleman's form, as a part of the box's side.
inline constexpr double reach_over_side = 0.425;

/// Collisions faster than R are lost. With R at this many √θ, the lost ones carry 1% of the rates.
inline constexpr double least_relative_speed = 6.1;

}  // namespace parakin::kinetic
