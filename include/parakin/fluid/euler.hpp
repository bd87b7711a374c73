// The Euler equations by first-order finite volumes:
//
//   V(i) −= Δt/Δx (H(i+½) − H(i−½)) − Δt (0, ρE, ρu·E)
//
// With the kinetic flux this is the ε → 0 limit of the kinetic scheme. It then takes no longer
// steps than that scheme, and has the heating ½ ρ Emax Δv of its flux in velocity.
#pragma once

#include <vector>

#include "parakin/core/coarse_model.hpp"
#include "parakin/core/settings.hpp"
#include "parakin/field/force.hpp"
#include "parakin/fluid/flux.hpp"

namespace parakin::fluid {

class Euler final : public CoarseModel {
public:
    explicit Euler(const Settings& settings);

    std::optional<Failure> advance(std::span<Moments> cells, double start,
                                   double end) const override;

private:
    [[nodiscard]] double step_limit(double fastest, double duration) const;
    void fill_ghosts(std::vector<Primitive>& states) const;
    [[nodiscard]] Moments source(const Primitive& state, int cell) const;

    Settings settings_;
    field::Force force_;
    FaceFluxes fluxes_;
    bool mimics_kinetic_;
    double heating_ = 0;  ///< per unit mass
    double speed_limit_;  ///< a faster wave counts as a failure, since the steps would never end
};

}  // namespace parakin::fluid
