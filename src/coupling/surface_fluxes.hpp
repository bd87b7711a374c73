// What passes the sides of a 2D domain, and the force and heat that each body takes up.
#pragma once

#include <vector>

#include "coupling/diagnostics.hpp"

namespace parakin::coupling {

/// One for each side, and one for the bodies if there are any. They share a measurement, so they
/// must be taken in this order. The propagator must outlive them.
std::vector<Diagnostic> surface_fluxes(const Timetable& times, const grid::Grid& grid,
                                       kinetic::Propagator& propagator);

}  // namespace parakin::coupling
