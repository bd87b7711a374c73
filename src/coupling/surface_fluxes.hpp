// What passes through the sides of the domain, and the force and heat that each body takes up.
#pragma once

#include <vector>

#include "coupling/diagnostics.hpp"
#include "kinetic/steppers/propagator.hpp"

namespace parakin::coupling {

/// One diagnostic for the two ends of a line, or one for each side of a plane; and then one for the
/// bodies, if there are any. The first diagnostic measures for all, so they must be taken in this
/// order. The propagator must outlive them.
std::vector<Diagnostic> surface_fluxes(const Timetable& times, const grid::Grid& grid,
                                       kinetic::Propagator& propagator);

}  // namespace parakin::coupling
