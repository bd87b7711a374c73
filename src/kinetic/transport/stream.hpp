// Second-order transport in space.
#pragma once

#include "kinetic/transport/transport.hpp"

namespace parakin::kinetic {

/// How the rows of a slab are limited.
struct Limiting {
    int framed_sums;  ///< 4 or 8 that are limited in the gas's frame, or 0: each row on its own
    bool guarded;
};

/// The slabs of spare room that framed sums need.
inline constexpr int framed_spare_slabs = 3;

/// out = f − Δt v · ∇x f, where `ratios` are Δt/Δx and Δt/Δy, or 0 in 1D. `use` takes the place of
/// the batch's.
void stream(const velocity::Layout& layout, Limiting limiting, std::array<double, 2> ratios,
            const Batch& batch, Carry::Use use, double* spare);

/// The values that pass the face between f[−1] and f[0].
void face_in_x(const velocity::Layout& layout, Limiting limiting, const Neighbourhood& f,
               double* out);

}  // namespace parakin::kinetic
