// The Chapman-Enskog lifting: the Maxwellian with the stress and heat flux of Navier-Stokes, from
// central differences of u and θ. Where gradients are steep the term is scaled down, so that
// |σ|/ρθ and |q|/ρθ^(3/2) stay below 0.3. The term has no conserved moments, so P L V = V.
#pragma once

#include <utility>

#include "coupling/lifting.hpp"
#include "gas/gas.hpp"

namespace parakin::coupling {

class ChapmanEnskog final : public Lifting {
public:
    ChapmanEnskog(const velocity::Layout& layout, MaxwellianKind kind, Gas gas)
        : gas_(std::move(gas)), maxwellian_(layout, kind) {}

    bool add(const Stencil& moments, double weight, velocity::Separable& sum) override;

private:
    Gas gas_;
    velocity::Maxwellian maxwellian_;
};

}  // namespace parakin::coupling
