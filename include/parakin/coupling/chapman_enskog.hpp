// The Chapman-Enskog lifting: the Maxwellian with the stress and heat flux of Navier-Stokes, from
// central differences of u and θ. Where gradients are steep the term is scaled down, so that
// |σ|/ρθ and |q|/ρθ^(3/2) stay below 0.3. It has no conserved moments, so P L V = V.
#pragma once

#include "parakin/coupling/lifting.hpp"

namespace parakin::coupling {

class ChapmanEnskog final : public Lifting {
public:
    ChapmanEnskog(const Settings& settings, const velocity::Layout& layout)
        : model_(settings.model),
          space_(settings.space),
          maxwellian_(layout, settings.kinetic.maxwellian) {}

    bool add(std::span<const Moments> moments, int cell, double weight,
             velocity::Separable& sum) override;

private:
    ModelSettings model_;
    SpaceSettings space_;
    velocity::Maxwellian maxwellian_;
};

}  // namespace parakin::coupling
