// The Navier-Stokes equations: after each Euler step come the stress and the heat flux
//
//   σxx = −(4/3) μ ∂x ux,   σxy = −μ ∂x uy,   σxz = −μ ∂x uz,   q = −κ ∂x θ,
//
// by backward Euler, so that the step does not depend on ε. Nothing diffuses through an end: at a
// wall the kinetic flux does that, and gives Maxwell's slip and temperature jump.
#pragma once

#include "parakin/fluid/euler.hpp"

namespace parakin::fluid {

class NavierStokes final : public Euler {
public:
    using Euler::Euler;

private:
    void after_step(std::span<Moments> cells, double dt) const override;
    [[nodiscard]] Moments through_wall(int side, const Primitive& inside) const override;
    [[nodiscard]] std::vector<double> links(std::span<const double> coefficients, double dt) const;
};

}  // namespace parakin::fluid
