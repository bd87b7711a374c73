// The Navier-Stokes equations: after each Euler step come the stress and the heat flux
//
//   σxx = −(4/3) μ ∂x ux,   σxy = −μ ∂x uy,   σxz = −μ ∂x uz,   q = −κ ∂x θ,
//
// by backward Euler, so that the step does not depend on ε. Nothing diffuses through an end. At a
// wall, the kinetic flux carries the stress and the heat, and gives Maxwell's slip and temperature
// jump.
//
// In 2D the rows along x take the implicit step, and then the rows along y. The stress from the
// derivatives across a row is explicit, and the implicit parts keep it stable.
#pragma once

#include <utility>

#include "fluid/euler.hpp"
#include "gas/gas.hpp"

namespace parakin::fluid {

class NavierStokes final : public Euler {
public:
    NavierStokes(const grid::Grid& grid, field::Force force, const EulerOptions& options, Gas gas)
        : Euler(grid, std::move(force), options), gas_(std::move(gas)) {}

private:
    void after_step(std::span<Moments> cells, double dt) const override;
    [[nodiscard]] double wall_factor(const Wall& wall) const override;

    Gas gas_;
};

}  // namespace parakin::fluid
