// Viscosity and heat conduction through the open faces of the cut cells.
//
// The stress and the heat flux at a face follow from the gradient of least squares, with its part
// along the way between the two cells taken from their difference. Each face then takes its own
// implicit step between those two cells, so the step is stable at any viscosity, and conserves.
#pragma once

#include <span>

#include "gas/gas.hpp"
#include "grid/grid.hpp"

namespace parakin::fluid {

/// `cells` are those of the whole domain.
void diffuse_through_cut_faces(const grid::Grid& grid, const Gas& gas, double dt,
                               std::span<Moments> cells);

}  // namespace parakin::fluid
