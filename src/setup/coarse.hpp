// From the settings to the coarse model, and to the transfer that goes with it.
#pragma once

#include <memory>

#include "coupling/transfer.hpp"
#include "parakin/core/coarse_model.hpp"
#include "parakin/core/settings.hpp"

namespace parakin::setup {

/// fluid or kinetic. A program's own CoarseModel is a fluid one, which `run` puts in the settings.
CoarseKind chosen_coarse(const Settings& settings);
bool has_kinetic_coarse(const Settings& settings);
/// For the record: fluid, kinetic, or none in `mode: kinetic`.
const char* coarse_name(const Settings& settings);

/// The values of a state in each cell. It allocates little.
double state_values(const Settings& settings);

/// `own` takes the place of the fluid solver. The layout must outlive the transfer.
std::unique_ptr<coupling::Transfer> make_transfer(const Settings& settings, const grid::Grid& grid,
                                                  const velocity::Layout& layout,
                                                  const CoarseModel* own);

}  // namespace parakin::setup
