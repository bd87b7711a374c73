// One backward Euler step of a diffusion equation.
#pragma once

#include <span>
#include <vector>

namespace parakin::fluid {

/// Returns `new`, the solution of
///
///   capacity(i) (new(i) − old(i)) = flow(i+1) − flow(i),   flow(i) = link(i) (new(i) − new(i−1)).
///
/// The cells form a ring, which link(0) closes. If link(0) is 0, the ends are insulated.
std::vector<double> diffuse(std::span<const double> capacity, std::span<const double> link,
                            std::span<const double> old);

}  // namespace parakin::fluid
