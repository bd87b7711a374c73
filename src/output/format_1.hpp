// Checkpoints of format 1, whose items are the whole domain as it then lay in memory.
#pragma once

#include "output/arrays.hpp"

namespace parakin::output {

/// As `read_row`, for one array of a store. `nodes` is the number of cells along vx.
void read_row_of_format_1(const Reader& file, const std::string& store,
                          const coupling::ArrayMap& map, const grid::Grid& grid, std::size_t nodes,
                          std::size_t index, double* item);

}  // namespace parakin::output
