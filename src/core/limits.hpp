// The most cells that an input may ask for. Advice about a grid stays within them.
#pragma once

#include <cstddef>

namespace parakin {

/// Within this, the moments of one time can be counted with an int.
inline constexpr int most_space_cells = 100'000'000;
/// Along an axis. Within this, so can the rows of a slab.
inline constexpr int most_velocity_cells = 32768;
/// The values that are written in one piece, as the saved f of a cell is: 512³. MPI counts their
/// bytes with an int.
inline constexpr std::size_t largest_piece = std::size_t{1} << 27U;

}  // namespace parakin
