// Where the gas of a whole grid ends: on the sides of the domain, and on the bodies.
#pragma once

#include <vector>

#include "grid/lines.hpp"

namespace parakin::grid {

class Grid;

struct EndFace {
    Face face;
    int cell = 0;  ///< that stores the gas beside the face
    /// Among the two faces of each line in turn, and then the faces of the cut cells.
    int number = 0;
};

/// All faces at which an end acts on the gas, by their numbers. For a grid that is one block.
std::vector<EndFace> end_faces(const Grid& whole);

/// The faces of the bodies. They go clockwise round each body in turn, from its leftmost point or
/// from where a side or another body cuts its outline.
std::vector<EndFace> surface_pieces(const Grid& whole);

}  // namespace parakin::grid
