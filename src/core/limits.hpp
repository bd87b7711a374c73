// The most cells that an input may ask for. Advice about a grid stays within these limits.
#pragma once

#include <cstddef>
#include <limits>

namespace parakin {

/// The most cells in space, so that an int can count the moments of one time.
inline constexpr int most_space_cells = 100'000'000;
/// The most cells along a velocity axis, so that an int can count the rows of a slab.
inline constexpr int most_velocity_cells = 32768;
/// The most values in one write, such as the saved f of a cell: 512³. MPI counts the bytes of a
/// write with an int.
inline constexpr std::size_t largest_piece = std::size_t{1} << 27U;

/// The latest time, which in a list of output times stands for the word `end`.
inline constexpr double end_of_run = std::numeric_limits<double>::max();

}  // namespace parakin
