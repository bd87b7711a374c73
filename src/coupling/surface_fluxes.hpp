// What passes through the sides of the domain, and what the gas gives each body and each piece
// of its surface.
#pragma once

#include <vector>

#include "coupling/diagnostics.hpp"
#include "kinetic/steppers/propagator.hpp"

namespace parakin::coupling {

/// The fluxes that a scheme takes from f, as kinetic::Propagator::end_fluxes gives them.
using EndFluxes = std::function<std::vector<Moments>(velocity::ConstDistribution f, double time)>;

/// One diagnostic for the two ends of a line, or one for each side of a plane; and then those of
/// the bodies, if there are any. The first diagnostic measures for all, so they must be taken in
/// this order.
std::vector<Diagnostic> surface_fluxes(const Timetable& times, const grid::Grid& grid,
                                       EndFluxes end_fluxes);

}  // namespace parakin::coupling
