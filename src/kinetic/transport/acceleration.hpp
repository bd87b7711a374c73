// The force's part of a step, −Δt E · ∇v f. Every axis of velocity that the layout keeps has the
// same scheme, and no flux passes the edges of the velocity box.
//
// A face takes the value of its upwind node, at order 2 with the limited slope of limiter-inl.hpp.
// The conservative flux multiplies that by the weights of force_flux.hpp. Rusanov's flux has none,
// and at order 1 it is
//
//   ½ E (f(j) + f(j+1)) − ½ Emax (f(j+1) − f(j)).
//
// An axis that the layout sums over takes the exact change of its sums, from summed_force.hpp.
#pragma once

#include <vector>

#include "field/force.hpp"
#include "kinetic/transport/force_flux.hpp"
#include "kinetic/transport/framing.hpp"
#include "parakin/core/methods.hpp"

namespace parakin::kinetic {

/// What the force does to one cell in a step, along one axis.
struct ForceStep {
    double up = 0;  ///< Rusanov's flux at order 1: the part of f that moves to the next higher node
    double down = 0;        ///< and that which moves to the next lower one
    FluxWeights weights{};  ///< of any other flux
};

class Acceleration {
public:
    /// The layout must outlive it.
    Acceleration(const velocity::Layout& layout, int order, ForceFlux flux,
                 Framing framing = Framing::none);

    /// The values of spare room that the members below need.
    [[nodiscard]] std::ptrdiff_t spare_size() const;
    /// Sets the step and the field, which must outlive the calls that follow. At order 1, `room` is
    /// the part of f that the fluxes in space leave every node.
    void prepare(double dt, const field::Field& field, double room = 1);

    /// Adds the force's part along the axes from `first_axis` on to `out`.
    void add(int first_axis, int cell, const double* slab, double* spare, double* out) const;
    /// The step along an axis at order 1. Along vx, the reduced layout needs no spare room.
    [[nodiscard]] ForceStep first_order_step(int axis, int cell, const double* slab,
                                             double* spare) const;

    [[nodiscard]] const VelocityFaces& faces(int axis, int direction) const {
        return faces_[2 * axis + (direction > 0 ? 1 : 0)];
    }
    /// E Δt/Δv
    [[nodiscard]] double courant(int axis, int cell) const {
        return field_->cells[cell][axis] * ratios_[axis];
    }

private:
    void add_second_order(int axis, double courant, const double* slab, double* spare,
                          double* out) const;
    void hand_on(int axis, const FluxWeights& weights, const double* values, double* room,
                 double* out) const;

    const velocity::Layout& layout_;
    int order_;
    ForceFlux flux_;
    Framing framing_;
    std::vector<VelocityFaces> faces_;  ///< for each axis, downwards and upwards
    std::ptrdiff_t row_room_ = 0;       ///< that holds a value for each node of any axis
    const field::Field* field_ = nullptr;
    Vector3 ratios_{};  ///< Δt/Δv
    Vector3 parts_{};   ///< at order 1, the largest ν w with which f stays positive
};

}  // namespace parakin::kinetic
