// The datasets of a result that describe its cells and its bodies.
#pragma once

#include "grid/grid.hpp"
#include "output/writer.hpp"

namespace parakin::output {

/// Collective. `writes` is true on the ranks of one group in space.
void write_space(Writer& file, const grid::Grid& grid, bool has_fluxes, bool writes);

}  // namespace parakin::output
