// The most cells that an input may ask for. Advice about a grid stays within them.
#pragma once

namespace parakin {

/// Within this, the moments of one time can be counted with an int.
inline constexpr int most_space_cells = 100'000'000;
/// Along an axis. Within this, so can the rows of a slab.
inline constexpr int most_velocity_cells = 32768;

}  // namespace parakin
