// The Euler equations by finite volumes:
//
//   dV(i)/dt = −(H(i+½) − H(i−½)) / Δx + (0, ρE, ρu·E)
//
// Order 1 is forward Euler, and order 2 has limited slopes and Heun's method. With the kinetic flux
// this is the ε → 0 limit of the kinetic scheme. It then takes no longer steps than that scheme,
// and where that is of order 1, has the heating ½ ρ Emax Δv of its flux in velocity.
#pragma once

#include <vector>

#include "parakin/core/coarse_model.hpp"
#include "parakin/core/settings.hpp"
#include "parakin/field/force.hpp"
#include "parakin/fluid/flux.hpp"

namespace parakin::fluid {

class Euler : public CoarseModel {
public:
    explicit Euler(const Settings& settings);

    [[nodiscard]] std::optional<Failure> advance(std::span<Moments> cells, double start,
                                                 double end) const override;

protected:
    [[nodiscard]] const Settings& settings() const { return settings_; }

    /// For models that add terms by splitting.
    virtual void after_step(std::span<Moments> /*cells*/, double /*dt*/) const {}
    [[nodiscard]] virtual Moments through_wall(int side, const Primitive& inside) const;

private:
    struct Workspace {
        std::vector<Primitive> states;
        std::vector<Sides> sides;
        std::vector<Moments> fluxes;
        std::vector<Moments> before;
        field::Field field;
        double fastest = 0;
    };

    std::optional<Failure> survey(std::span<const Moments> cells, double time,
                                  Workspace& work) const;
    [[nodiscard]] double step_limit(const Workspace& work, double duration) const;
    void reconstruct(Workspace& work) const;
    void forward(std::span<Moments> cells, double dt, Workspace& work) const;

    Settings settings_;
    field::Force force_;
    int order_;
    bool mimics_kinetic_;
    double speed_limit_;  ///< a faster wave counts as a failure, since the steps would never end
};

}  // namespace parakin::fluid
