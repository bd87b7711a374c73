// Transport along y, in a layout that keeps vy. A row has one vy, so it is upwind as a whole. The
// faces are those of the transport along x. At order 2, `stream` does the step itself.
#pragma once

#include "kinetic/transport/transport.hpp"

namespace parakin::kinetic {

/// Starts a column: the wake below f[0].
void open_wake(const velocity::Layout& layout, int order, const Neighbourhood& f, const Wake& wake);

/// out −= Δt vy ∂y f at order 1, where `ratio` is Δt/Δy.
void upwind_in_y(const velocity::Layout& layout, double ratio, const double* slab, const Wake& wake,
                 double* out);

}  // namespace parakin::kinetic
