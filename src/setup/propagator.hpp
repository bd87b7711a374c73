// From the settings to the fine propagator and its layout.
#pragma once

#include <memory>

#include "kinetic/collision.hpp"
#include "kinetic/steppers/propagator.hpp"
#include "kinetic/transport/transport.hpp"
#include "setup/case.hpp"

namespace parakin::setup {

/// The transverse sums that the operator reads, which are the rows of the reduced layout in 1D.
int sums_of(const Settings& settings);
/// The reduced layout, which in 2D is the planar one and may be the quartic one in 1D, and its
/// rows.
velocity::Layout reduced_layout(const Case& run);
int reduced_rows(const Case& run);

velocity::Layout choose_layout(const Case& run);

/// The memory of one cell's slab, and of what a propagator needs besides f for a block of
/// so many cells along each axis.
/// Neither allocates.
double slab_bytes(const Case& run);
double workspace_bytes(const Case& run, grid::Index block, int threads);
/// The part of the workspace that any pass over f needs: borders, halo and collision operators.
double pass_bytes(const Case& run, grid::Index block, int threads);

kinetic::Physics physics_of(const Case& run);
/// Builds the tables of the case's integral, if it needs any, once for all ranks of the group.
/// Collective.
Case with_tables(Case run, grid::Group& group);
kinetic::Domain domain_of(const Case& run, const grid::Grid& grid, const velocity::Layout& layout);

std::unique_ptr<kinetic::Transport> make_transport(const Case& run, const grid::Grid& grid,
                                                   const velocity::Layout& layout);

/// The fastest propagator for the settings, and the general one of the hyperbolic scaling. The
/// layout must outlive it.
std::unique_ptr<kinetic::Propagator> make_propagator(const Case& run, const grid::Grid& grid,
                                                     const velocity::Layout& layout);
std::unique_ptr<kinetic::Propagator> make_stepper(const Case& run, const grid::Grid& grid,
                                                  const velocity::Layout& layout);

}  // namespace parakin::setup
