// The Euler equations by finite volumes, with the flux H and the width Δx of each cell:
//
//   dV(i)/dt = −(H(i+½) − H(i−½)) / Δx(i) + (0, ρE, ρu·E)
//
// Order 1 is forward Euler, and order 2 has limited slopes and Heun's method. Each line of cells
// along y adds the same fluxes, with its states turned so that the line lies along x.
//
// With the kinetic flux, this solver is the ε → 0 limit of the kinetic scheme. So it takes no
// longer steps than the kinetic scheme, and it heats the gas as that scheme's flux in velocity
// does.
//
// Order 2 has no slopes beside a steep jump. A step that fails even so is taken again at order 1.
#pragma once

#include <vector>

#include "field/force.hpp"
#include "fluid/cut_fluxes.hpp"
#include "fluid/flux.hpp"
#include "parakin/core/coarse_model.hpp"

namespace parakin::fluid {

struct EulerOptions {
    int order = 1;
    FluxKind flux = FluxKind::kinetic;
    double cfl = 0;
    /// A faster wave counts as a failure, since the steps would be too many. In 2D the speed along
    /// y is added to that along x, times the ratio Δx/Δy of the mean widths.
    double speed_limit = 0;
    /// The kinetic scheme's steps and its flux in velocity, which the kinetic flux imitates.
    StepRule kinetic_steps;
    ForceFlux force_flux = ForceFlux::conservative;
    grid::EndCheck check_ends = [](double /*time*/) { return std::optional<Failure>(); };
};

/// Advances the grid's block, together with the other ranks of the grid's group.
class Euler : public CoarseModel {
public:
    Euler(grid::Grid grid, field::Force force, EulerOptions options);
    Euler(const Euler&) = delete;
    Euler& operator=(const Euler&) = delete;

    [[nodiscard]] std::optional<Failure> advance(std::span<Moments> cells, double start,
                                                 double end) const override;

protected:
    [[nodiscard]] const grid::Grid& grid() const { return grid_; }

    /// For models that add terms by splitting.
    virtual void after_step(std::span<Moments> /*cells*/, double /*dt*/) const {}
    /// The fluxes through a wall, as a multiple of those from a Maxwellian beside the wall.
    [[nodiscard]] virtual double wall_factor(const Wall& /*wall*/) const { return 1; }

private:
    /// What the scheme needs of a cell's width along one axis, and of its neighbours' widths.
    struct Metric {
        double per_width = 0;
        double per_least_width = 0;  ///< of the three cells, all of which the cell's waves enter
        double slope_weight = 0;
    };

    /// States that belong to a line are turned so that the line lies along x.
    struct Workspace {
        std::vector<Primitive> states;
        std::vector<FaceStates> faces;  ///< of each line in turn
        std::vector<Moments> fluxes;    ///< through the faces of one line
        std::vector<Moments> before;    ///< the cells at the start of Heun's step
        field::Field field;
        std::vector<std::array<Primitive, 2>>
            end_gases;  ///< at the two faces of each line, and not turned
        std::vector<std::array<Primitive, 2>> ghosts;  ///< beyond the two faces of each line
        double crossing_rate = 0;  ///< the most cells that a wave crosses in a unit of time
        double densest = 0;
    };

    /// Takes the primitive moments, the ends' gases, the fastest wave and the field.
    std::optional<Failure> prepare_stage(std::span<const Moments> cells, double time,
                                         Workspace& work) const;
    [[nodiscard]] double crossing_rate(const Primitive& state, grid::Index index) const;
    [[nodiscard]] double step_limit(const Workspace& work, double duration) const;
    /// False if the step fails. The cells and the workspace are then as they were.
    bool take_heun_step(std::span<Moments> cells, double time, double dt, Workspace& work) const;
    /// One forward Euler step.
    void take_stage(std::span<Moments> cells, int order, double dt, Workspace& work) const;
    /// Fills the states on both sides of every face.
    void reconstruct(int order, Workspace& work) const;
    void take_fluxes(std::size_t line, std::span<const FaceStates> faces, Workspace& work) const;
    [[nodiscard]] double heating(int order, const field::Field& field, int cell, double dt) const;
    /// A cell's moments less an outflow, and with the force's source.
    [[nodiscard]] Moments forced(Moments moments, int cell, int order, double dt,
                                 const Workspace& work, const Moments& outflow) const;
    /// As CutFluxes::Inflow.
    [[nodiscard]] Moments inflow(const grid::Face& face, const Primitive& other,
                                 const Primitive& inside) const;

    grid::Grid grid_;
    mutable CutFluxes cut_;  ///< holds nothing from one call of `advance` to the next
    field::Force force_;
    EulerOptions options_;
    bool mimics_kinetic_;
    /// For each index of the block along each axis. An axis that the grid lacks has zeros.
    std::array<std::vector<Metric>, 2> metrics_;
    std::array<double, 2> speed_weights_{};  ///< of the axes, in the speed that has a limit
};

}  // namespace parakin::fluid
