// How a job's ranks are shared between space and time.
#pragma once

#include "grid/lines.hpp"
#include "parakin/core/settings.hpp"

namespace parakin::setup {

struct Split {
    int space = 1;  ///< the ranks that share the cells: a group
    int time = 1;   ///< the groups, which share the slices

    /// The ranks that take part. In the serial modes, the job may have more.
    [[nodiscard]] int ranks() const { return space * time; }
};

/// The most ranks that can share the cells: a block is at least as wide as the stencil reaches.
int most_space_ranks(const Settings& settings);
/// Whether exactly so many ranks can share the cells. In 2D they must form a rectangle.
bool can_share_cells(const Settings& settings, int ranks);

/// The factor of so many ranks that goes along y: the given one, or that with the shortest halos.
int ranks_along_y(const SpaceSettings& space, int ranks);
/// The cells along each axis of the block of one of so many ranks. Rank 0 has the largest.
grid::Index block_size(const SpaceSettings& space, int ranks, int rank = 0);

/// Throws InputError, and names the values that would work, if `space.ranks` does not.
Split choose_split(const Settings& settings, int ranks);

}  // namespace parakin::setup
