// From the settings to the coarse model: a transfer with the fluid one, or the kinetic one's G.
#pragma once

#include <memory>

#include "coupling/moment_transfer.hpp"
#include "kinetic/steppers/propagator.hpp"
#include "parakin/core/coarse_model.hpp"
#include "setup/case.hpp"

namespace parakin::setup {

/// `own` takes the place of the fluid solver. The layout must outlive the transfer.
std::unique_ptr<coupling::MomentTransfer> make_transfer(const Case& run, const grid::Grid& grid,
                                                        const velocity::Layout& layout,
                                                        const CoarseModel* own);

/// The most steps from one true integral of the kinetic coarse model to the next; nothing if it
/// takes none.
std::optional<int> coarse_integral_every(const Case& run);

/// G of the kinetic coarse model: the transport and the steps of F, with a cheaper operator. The
/// layout must outlive it.
std::unique_ptr<kinetic::Propagator> make_coarse_propagator(const Case& run, const grid::Grid& grid,
                                                            const velocity::Layout& layout);

}  // namespace parakin::setup
