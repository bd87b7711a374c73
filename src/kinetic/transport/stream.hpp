// Second-order transport in space.
#pragma once

#include "kinetic/transport/framing.hpp"
#include "kinetic/transport/transport.hpp"

namespace parakin::kinetic {

/// What the scheme reads of a cell's size along one axis.
struct CellScale {
    double inverse_width;
    double central;  ///< the limiter's c
};

/// A step of a batch.
struct Streaming {
    const velocity::Layout& layout;
    Framing framing;
    double dt;
    /// From the batch's first cell on, along x and along y. The second is null in 1D.
    std::array<const CellScale*, 2> scales;
    Carry::Use use;      ///< in place of the batch's
    bool spare_is_kept;  ///< whether the spare room is as the last batch left it
};

/// The slabs of spare room that framed sums need.
inline constexpr int framed_spare_slabs = 3;

/// out = f − Δt v · ∇x f
void stream(const Streaming& step, const Batch& batch, double* spare);

/// The values that pass a face across an axis. `scales` starts at the cell below the face.
void limited_face(const velocity::Layout& layout, Framing framing, int axis,
                  const CellScale* scales, const FaceStencil& f, double* out);

}  // namespace parakin::kinetic
