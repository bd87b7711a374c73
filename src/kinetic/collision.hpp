// Collisions in one cell: the implicit part of a step, f = f* + Δt Q(f) / ε, and for the steady
// solver Q(f) / ε itself.
#pragma once

#include <functional>
#include <memory>

#include "gas/gas.hpp"
#include "parakin/core/methods.hpp"
#include "parakin/core/moments.hpp"
#include "velocity/layout.hpp"

namespace parakin::kinetic {

struct Collided {
    enum Outcome {
        done,
        no_equilibrium,  ///< a vacuum, or a gas too cold or too fast for the grid: f stays f*
        undefined,       ///< the collision rate is no number ≥ 0
    };

    Moments moments;  ///< of f*, which collisions conserve
    Outcome outcome = undefined;
};

/// How often a molecule of the velocity v collides: value · √(1 + growth · |v − u|²).
struct Frequency {
    double value = 0;
    double growth = 0;
};

/// An operator holds workspace, so each thread has its own.
class Collision {
public:
    virtual ~Collision() = default;

    /// An operator may hold a dear part of itself from stage to stage, and then finds that part
    /// anew only in a stage that `renews` it.
    virtual void begin_stage(bool /*renews*/) {}
    /// Takes the slab f* in `before` to f in `after`, which until then holds f before transport.
    /// Unless the outcome is `done`, it may leave anything in `after`.
    virtual Collided collide(const double* before, double dt, int cell, double* after) = 0;
    /// Whether `before` may be `after`. The operator then never sees f before transport, and must
    /// leave f* as it is unless the outcome is `done`.
    [[nodiscard]] virtual bool works_in_place() const { return false; }

    /// Writes the slab S for which Q(f) / ε = ν (S − f), where ν is the value of the frequency that
    /// it returns. S has the conserved moments of f. A gas that does not collide has ν = 0, and
    /// anything in `out`. ν is NaN if the collision rate is undefined.
    virtual Frequency find_target(const double* f, double* out) = 0;
};

struct CarlemanTables;

/// What an operator is built from.
struct Physics {
    Gas gas;
    MaxwellianKind maxwellian = MaxwellianKind::conservative;
    int sums = velocity::basic_sums;  ///< the transverse sums that the operator reads
    int order = 1;                    ///< of the scheme in time
    int radial_nodes = 0;             ///< of an integral's quadrature
    int directions = 0;
    IntegralKind integral = IntegralKind::radial;
    std::shared_ptr<const CarlemanTables>
        tables{};           ///< of that integral, if they are built already
    int holding_cells = 0;  ///< the cells of the block, if each holds its integral for some steps
};

/// Makes one operator for each thread.
using CollisionFactory = std::function<std::unique_ptr<Collision>()>;

/// The factory of an operator whose threads share nothing. The layout must outlive it.
template <class Operator>
CollisionFactory each_its_own(const Physics& physics, const velocity::Layout& layout) {
    return [physics, &layout] { return std::make_unique<Operator>(physics, layout); };
}

}  // namespace parakin::kinetic
