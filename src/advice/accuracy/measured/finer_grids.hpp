// The keys to set, so that an error falls by a given factor. Each change reads as "key to value".
#pragma once

#include <string>
#include <vector>

#include "advice/accuracy/measured/readings.hpp"

namespace parakin::advice {

/// On fewer cells along an axis, an estimate is too rough to say how many would do.
inline constexpr int fewest_advised_cells = 16;

/// For an error that was found to fall at that `order`.
std::vector<std::string> finer_cells(const setup::Case& run, double factor, double order);

/// More nodes along some axes, or a stretch of them where that takes fewer. The readings show the
/// gas that the grid must hold.
std::vector<std::string> finer_nodes(const Settings& settings, const Readings& readings,
                                     const std::vector<int>& axes, double factor);

/// The value of space.cells: a number in 1D, and a pair in 2D.
std::string cells_value(const std::vector<int>& cells);

}  // namespace parakin::advice
