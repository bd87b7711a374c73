// How a slice is cut into time steps.
#pragma once

#include <array>

#include "parakin/core/axis.hpp"
#include "parakin/core/methods.hpp"
#include "parakin/core/moments.hpp"

namespace parakin {

/// The properties of the force field that bound a step.
struct FieldStrength {
    Vector3 largest{};     ///< max |E| along each axis: Emax
    double frequency = 0;  ///< the largest plasma frequency, √ρ / λ
};

/// What bounds a kinetic step, besides the field.
struct StepRule {
    double longest = 0;  ///< T/Nf: the run's duration over time.fine_steps
    double cfl = 0;
    int order = 1;
    double dx = 0;  ///< the width of the narrowest cell along x
    std::array<Axis, 3> velocities{};
    double dy = 0;  ///< the width of the narrowest cell along y; 0 in 1D
    ForceFlux force_flux = ForceFlux::rusanov;

    /// min(T/Nf, cfl / (max|vx|/Δx + max|vy|/Δy + Σ Emax/Δv + 5 ω)). At order 2 the limiter halves
    /// the stable step. The weights of the conservative flux may double the term of the force.
    [[nodiscard]] double kinetic_limit(const FieldStrength& field) const;

    /// The longest step under the diffusive scaling, where `rate` is the least τ. With ε = 0 the
    /// result is the parabolic limit, which also bounds the step of the drift-diffusion equation.
    [[nodiscard]] double diffusive_limit(const FieldStrength& field, double knudsen,
                                         double rate) const;
};

inline constexpr double most_steps = 1e12;

/// The fewest equal steps, none longer than `limit`, that fill `duration`.
double count_steps(double duration, double limit);

/// Walks from one time to another in equal steps, and cuts what is left anew when the limit
/// changes.
class StepClock {
public:
    StepClock(double start, double end) : time_(start), end_(end) {}

    [[nodiscard]] bool done() const { return steps_left_ == 0; }
    [[nodiscard]] double time() const { return time_; }
    /// Returns the length of the next step, which is at most `limit`.
    double plan(double limit);
    /// False if the planned steps are too many ever to end.
    [[nodiscard]] bool feasible() const { return steps_left_ < most_steps; }
    /// Takes the planned step.
    void tick();

private:
    double time_;
    double end_;
    double limit_ = -1;
    double step_ = 0;
    double steps_left_ = 1;
};

}  // namespace parakin
