// The Galerkin matrix L of the Boltzmann integral, linearised about the Maxwellian with ρ = θ = 1,
// on the orthonormal Hermite polynomials ψ up to the fifth degree:
//
//   L(α, β) = −¼ ∫∫∫ B M M* Δψ_α Δψ_β,   Δψ = ψ(v') + ψ(v*') − ψ(v) − ψ(v*).
//
// With v = (V + g)/√2 and v* = (V − g)/√2, each ψ is a sum of products ψ(V) ψ(g), and a collision
// only turns g. So the integral over V is trivial, and only polynomials of g of the degrees 2 and 4
// need a quadrature.
#pragma once

#include <vector>

#include "kinetic/boltzmann/kernel.hpp"
#include "velocity/hermite_series.hpp"

namespace parakin::kinetic {

/// All products of Hermite polynomials that have one of these total degrees.
std::vector<velocity::Degrees> polynomials_of(std::initializer_list<int> totals);

double hermite_product(velocity::Degrees degrees, const Vector3& c);

class Brackets {
public:
    explicit Brackets(const Kernel& kernel);

    [[nodiscard]] double operator()(velocity::Degrees row, velocity::Degrees column) const;

private:
    std::vector<velocity::Degrees> of_g_;
    std::vector<double> relative_;  ///< the mean of B Δψ Δφ for each two of those polynomials
};

}  // namespace parakin::kinetic
