// Transport along y, in a layout that keeps vy. A row has one vy, so it is upwind as a whole. The
// faces are those of the transport along x. At order 2, `stream` does the step itself unless the
// sums are framed.
#pragma once

#include "kinetic/transport/framing.hpp"
#include "kinetic/transport/transport.hpp"

namespace parakin::kinetic {

/// The values that pass the face between f[−1] and f[0], at order 1 and at order 2.
void upwind_face_in_y(const velocity::Layout& layout, const Neighbourhood& f, double* out);
void limited_face_in_y(const velocity::Layout& layout, Framing framing, const Neighbourhood& f,
                       double* out);

/// out −= Δt vy ∂y f at order 1, where `ratio` is Δt/Δy.
void upwind_in_y(const velocity::Layout& layout, double ratio, const double* slab, const Wake& wake,
                 double* out);
/// The same at order 2, with a slab of spare room.
void limited_in_y(const velocity::Layout& layout, Framing framing, double ratio, const double* slab,
                  const Wake& wake, double* spare, double* out);

}  // namespace parakin::kinetic
