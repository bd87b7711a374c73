// From the settings to the fine propagator and its layout.
#pragma once

#include <memory>

#include "kinetic/collision.hpp"
#include "kinetic/steppers/propagator.hpp"
#include "parakin/core/settings.hpp"

namespace parakin::setup {

/// The transverse sums that the operator reads, which are the rows of the reduced layout in 1D.
int sums_of(const Settings& settings);
/// The reduced layout, which in 2D is the planar one, and its rows.
velocity::Layout reduced_layout(const Settings& settings);
int reduced_rows(const Settings& settings);

/// Whether the settings ask for the full layout, or for something that the reduced one lacks.
bool needs_full_layout(const Settings& settings);

velocity::Layout choose_layout(const Settings& settings);

/// The memory of one cell's slab, and of what a propagator needs besides f for a block of
/// so many cells along each axis.
/// Neither allocates.
double slab_bytes(const Settings& settings);
double workspace_bytes(const Settings& settings, grid::Index block, int threads);

kinetic::Physics physics_of(const Settings& settings);
kinetic::Domain domain_of(const Settings& settings, const grid::Grid& grid,
                          const velocity::Layout& layout);

/// The fastest propagator for the settings, and the general one of the hyperbolic scaling. The
/// layout must outlive it.
std::unique_ptr<kinetic::Propagator> make_propagator(const Settings& settings,
                                                     const grid::Grid& grid,
                                                     const velocity::Layout& layout);
std::unique_ptr<kinetic::Propagator> make_stepper(const Settings& settings, const grid::Grid& grid,
                                                  const velocity::Layout& layout);

/// The same transport and steps in the layout `sums`, as a coarse model for a run in `layout`.
std::unique_ptr<kinetic::Propagator> make_coarse_stepper(const Settings& settings,
                                                         const grid::Grid& grid,
                                                         const velocity::Layout& layout,
                                                         const velocity::Layout& sums);

}  // namespace parakin::setup
