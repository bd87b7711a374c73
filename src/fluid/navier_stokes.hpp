// The Navier-Stokes equations: after each Euler step come the stress and the heat flux
//
//   σxx = −(4/3) μ ∂x ux,   σxy = −μ ∂x uy,   σxz = −μ ∂x uz,   q = −κ ∂x θ,
//
// by backward Euler, so that the step does not depend on ε. Nothing diffuses through an end: at a
// wall the kinetic flux does that, and gives Maxwell's slip and temperature jump.
//
// In 2D the rows along x take that step, and then those along y. The stress of the derivatives
// across a row is explicit, which the implicit parts keep stable.
#pragma once

#include <utility>

#include "fluid/euler.hpp"
#include "gas/gas.hpp"

namespace parakin::fluid {

class NavierStokes final : public Euler {
public:
    NavierStokes(const grid::Grid& grid, field::Force force, const Scheme& scheme, Gas gas)
        : Euler(grid, std::move(force), scheme), gas_(std::move(gas)) {}

private:
    void after_step(std::span<Moments> cells, double dt) const override;
    [[nodiscard]] double wall_factor(const grid::End& wall) const override;
    [[nodiscard]] std::vector<double> links(std::span<const double> coefficients, int axis,
                                            double dt) const;
    /// A whole row, turned along x. `across` has the derivative of u across it in each cell, in 2D.
    void diffuse_row(std::span<Moments> cells, std::span<const Vector3> across, int axis,
                     double dt) const;
    /// Of all cells, along an axis.
    [[nodiscard]] std::vector<Vector3> velocity_gradient(std::span<const Moments> cells,
                                                         int axis) const;

    Gas gas_;
};

}  // namespace parakin::fluid
