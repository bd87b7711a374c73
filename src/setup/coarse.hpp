// From the settings to the coarse model, and to the transfer that goes with it.
#pragma once

#include <memory>

#include "coupling/transfer.hpp"
#include "parakin/core/coarse_model.hpp"
#include "setup/case.hpp"

namespace parakin::setup {

/// How many values a state has in each cell. Allocates little.
double state_values(const Case& run);

/// `own` takes the place of the fluid solver. The layout must outlive the transfer.
std::unique_ptr<coupling::Transfer> make_transfer(const Case& run, const grid::Grid& grid,
                                                  const velocity::Layout& layout,
                                                  const CoarseModel* own);

}  // namespace parakin::setup
