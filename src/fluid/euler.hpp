// The Euler equations by finite volumes:
//
//   dV(i)/dt = −(H(i+½) − H(i−½)) / Δx + (0, ρE, ρu·E)
//
// Order 1 is forward Euler, and order 2 has limited slopes and Heun's method. With the kinetic flux
// this is the ε → 0 limit of the kinetic scheme. It then takes no longer steps than that scheme,
// and has the heating of its flux in velocity: ½ ρ Emax Δv for Rusanov's at order 1, and for the
// conservative one the ½ ρ E² Δt that forward Euler would lose.
//
// In 2D each line along y adds the same fluxes, with its states turned so that it lies along x.
//
// Order 2 has no slopes beside a steep jump. A step that fails even so is taken again at order 1.
#pragma once

#include <vector>

#include "field/force.hpp"
#include "fluid/flux.hpp"
#include "parakin/core/coarse_model.hpp"

namespace parakin::fluid {

struct Scheme {
    int order = 1;
    FluxKind flux = FluxKind::kinetic;
    double cfl = 0;
    double speed_limit =
        0;  ///< a faster wave counts as a failure, since the steps would be too many
    /// What the kinetic flux imitates of the kinetic scheme.
    StepRule kinetic_steps;
    ForceFlux force_flux = ForceFlux::conservative;
    grid::EndCheck check_ends = [](double /*time*/) { return std::optional<Failure>(); };
};

/// It advances the grid's block, together with the other ranks of its group.
class Euler : public CoarseModel {
public:
    Euler(grid::Grid grid, field::Force force, const Scheme& scheme);

    [[nodiscard]] std::optional<Failure> advance(std::span<Moments> cells, double start,
                                                 double end) const override;

protected:
    [[nodiscard]] const grid::Grid& grid() const { return grid_; }

    /// For models that add terms by splitting.
    virtual void after_step(std::span<Moments> /*cells*/, double /*dt*/) const {}
    /// The fluxes through a wall, over those of a Maxwellian beside it.
    [[nodiscard]] virtual double wall_factor(const grid::End& /*wall*/) const { return 1; }

private:
    struct Workspace {
        std::vector<Primitive> states;
        std::vector<Sides> sides;     ///< of the faces of each line in turn, which are turned
        std::vector<Moments> fluxes;  ///< of one line
        std::vector<Moments> before;
        field::Field field;
        std::vector<std::array<Primitive, 2>> gases;  ///< of each line's ends, likewise turned
        std::vector<std::array<Primitive, 2>> ghosts;
        double fastest = 0;  ///< cells of x a unit of time, summed over the axes, times Δx
        double densest = 0;
    };

    std::optional<Failure> survey(std::span<const Moments> cells, double time,
                                  Workspace& work) const;
    [[nodiscard]] double step_limit(const Workspace& work, double duration) const;
    bool take_heun_step(std::span<Moments> cells, double time, double dt, Workspace& work) const;
    void reconstruct(int order, Workspace& work) const;
    [[nodiscard]] double crossing_speed(const Primitive& state) const;
    void take_fluxes(std::size_t line, std::span<const Sides> sides, Workspace& work) const;
    [[nodiscard]] double heating(int order, const field::Field& field, int cell, double dt) const;
    void forward(std::span<Moments> cells, int order, double dt, Workspace& work) const;

    grid::Grid grid_;
    field::Force force_;
    Scheme scheme_;
    bool mimics_kinetic_;
};

}  // namespace parakin::fluid
