// The vector kernels behind Maxwellian. In all, c = v − u.
#pragma once

#include <array>

#include "velocity/maxwellian.hpp"

namespace parakin::velocity {

/// On each axis, sets g = J exp(exponent(c)). Takes its moments from the axis `first_measured` on.
void evaluate_gaussians(const Layout& layout, const Vector3& u,
                        const std::array<Maxwellian::Quadratic, 3>& exponents, int first_measured,
                        std::array<Buffer, 3>& g, std::array<Maxwellian::AxisMoments, 3>& moments);

/// On each axis, multiplies g by exp(step(c)) up to the square of that small step, and takes its
/// moments.
void nudge_gaussians(const Layout& layout, const Vector3& u,
                     const std::array<Maxwellian::Quadratic, 3>& steps, std::array<Buffer, 3>& g,
                     std::array<Maxwellian::AxisMoments, 3>& moments);

/// On each axis, adds polynomial(c) · g to g, but leaves no value negative.
void perturb_gaussians(const Layout& layout, const Vector3& u,
                       const std::array<Maxwellian::Quadratic, 3>& polynomials,
                       std::array<Buffer, 3>& g);

}  // namespace parakin::velocity
