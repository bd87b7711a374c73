// Second-order transport in space.
#pragma once

#include "kinetic/transport/framing.hpp"
#include "kinetic/transport/transport.hpp"

namespace parakin::kinetic {

/// The slabs of spare room that framed sums need.
inline constexpr int framed_spare_slabs = 3;

/// out = f − Δt v · ∇x f, where `ratios` are Δt/Δx and Δt/Δy, or 0 in 1D. `use` takes the place of
/// the batch's. Framed sums move along x alone, and take the rest from stream_y.hpp.
void stream(const velocity::Layout& layout, Framing framing, std::array<double, 2> ratios,
            const Batch& batch, Carry::Use use, double* spare);

/// The values that pass the face between f[−1] and f[0].
void face_in_x(const velocity::Layout& layout, Framing framing, const Neighbourhood& f,
               double* out);

}  // namespace parakin::kinetic
