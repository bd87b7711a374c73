// The work on the slabs of one volume of the cut cells. In a volume, f at each velocity is a plane.
//
// The gradient g is that of least squares, times f² / (f² + (gx rx)² + (gy ry)²), where r bounds
// the offsets at which the plane is read. So f stays positive, a jump gets no slope, and a smooth f
// keeps its whole gradient to third order. The factor has no corner, so a steady flow can settle.
#pragma once

#include <span>

#include "grid/point.hpp"
#include "velocity/layout.hpp"

namespace parakin::kinetic {

struct Neighbour {
    const double* slab;
    grid::Point weight;
};

/// The values f + g · offset.
struct PlaneAt {
    const double* f;
    std::array<const double*, 2> gradient;
    grid::Point offset;
};

void fit_plane(const velocity::Layout& layout, const double* f,
               std::span<const Neighbour> neighbours, grid::Point reach,
               std::array<double*, 2> gradient);

/// Sets the values of a face at the velocities that move along `outward`.
void send_through(const velocity::Layout& layout, const PlaneAt& plane, grid::Point outward,
                  double* face);

/// rate += (v · area) face
void add_inflow(const velocity::Layout& layout, const double* face, grid::Point area, double* rate);
/// The same for the face between two planes, each of which sends its own values through it.
void add_exchange(const velocity::Layout& layout, const PlaneAt& own, const PlaneAt& beyond,
                  grid::Point area, double* rate);

}  // namespace parakin::kinetic
