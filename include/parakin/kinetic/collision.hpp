// The implicit part of a step: f = f* + Δt Q(f) / ε in one cell.
#pragma once

#include <functional>
#include <memory>

#include "parakin/core/moments.hpp"
#include "parakin/core/settings.hpp"
#include "parakin/velocity/layout.hpp"

namespace parakin::kinetic {

struct Collided {
    Moments moments;  ///< of f*, which collisions conserve
    bool ok = false;  ///< false if the operator is not defined there
};

/// An operator holds workspace, so each thread has its own.
class Collision {
public:
    virtual ~Collision() = default;

    /// Takes the slab f* in `before` to f in `after`, which until then holds f before transport.
    virtual Collided collide(const double* before, double dt, int cell, double* after) = 0;
};

#ifdef PARAKIN_HAS_FFTW
inline constexpr bool has_boltzmann = true;
#else
inline constexpr bool has_boltzmann = false;
#endif

/// Throws InputError if this build lacks the operator.
void require_built(const Settings& settings);

/// Makes one operator for each thread. The settings and the layout must outlive it.
using CollisionFactory = std::function<std::unique_ptr<Collision>()>;
CollisionFactory collision_factory(const Settings& settings, const velocity::Layout& layout);

}  // namespace parakin::kinetic
