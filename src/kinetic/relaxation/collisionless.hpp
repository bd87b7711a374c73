// A gas without collisions, Q = 0. The step copies f and takes its moments.
#pragma once

#include <algorithm>

#include "kinetic/collision.hpp"
#include "velocity/projection.hpp"

namespace parakin::kinetic {

class Collisionless final : public Collision {
public:
    Collisionless(const Physics& /*physics*/, const velocity::Layout& layout)
        : slab_size_(layout.slab_size()), projector_(layout) {}

    [[nodiscard]] bool works_in_place() const override { return true; }
    Collided collide(const double* before, double /*dt*/, int /*cell*/, double* after) override {
        if (before != after) std::copy_n(before, slab_size_, after);
        const Moments moments = projector_.project(before);
        return {moments,
                is_physical(primitive(moments)) ? Collided::done : Collided::no_equilibrium};
    }

    Frequency find_target(const double* /*f*/, double* /*out*/) override { return {}; }

private:
    std::ptrdiff_t slab_size_;
    velocity::Projector projector_;
};

}  // namespace parakin::kinetic
