// A run takes each formula of its input at the centres of its cells. On coarser cells that would
// move an edge, or miss a narrow slit altogether. So a companion takes the mean over the run's
// cells.
#pragma once

#include "setup/case.hpp"

namespace parakin::advice {

/// Puts such means in place of the initial Maxwellians, the force, the background charge and the
/// gases of the sides. `companion` has the settings of `run`, on other cells.
void take_cell_means(const setup::Case& run, Settings& companion);

}  // namespace parakin::advice
