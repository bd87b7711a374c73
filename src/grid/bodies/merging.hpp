// Merges the parts of cut cells into volumes that the time step of a whole cell suits.
//
// Molecules of the velocity v leave a volume V at the rate Σ |v · A| / 2V, over its faces A. That
// is its *drain*. The smallest parts come first, and each joins the neighbour behind its widest
// opening until the drain is slow enough.
#pragma once

#include <optional>
#include <vector>

#include "grid/bodies/cutting.hpp"

namespace parakin::grid {

/// The fastest drain that a volume may have.
struct DrainLimit {
    Point speeds{1, 1};  ///< the largest |vx| and |vy|
    double leeway = 1;   ///< the drain may be so many times that of a whole cell
};

struct MergedParts {
    struct Member {
        PartId id;
        Point shift;  ///< brings the part to the others, across a periodic seam
    };

    std::vector<Member> members;
    /// The member whose cell stores the gas. A sealed pocket too small to keep has none.
    std::optional<PartId> host{};
    /// No merging widens a narrow gap. There only this part of the walls may act on the gas, and
    /// one wall with the sum of their areas and normals stands in for the rest.
    double wall_share = 1;
};

/// All parts of the cut cells, with the whole cells that they take up. Any line of whole cells that
/// ends at one of them has two cells at least.
std::vector<MergedParts> merge_parts(Cutting& cutting, const DrainLimit& limit);

}  // namespace parakin::grid
