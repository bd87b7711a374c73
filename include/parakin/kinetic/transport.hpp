// The explicit part of a step: T f = −vx ∂x f − E · ∇v f, in conservative form.
#pragma once

#include <array>
#include <memory>

#include "parakin/core/settings.hpp"
#include "parakin/field/force.hpp"
#include "parakin/velocity/layout.hpp"

namespace parakin::kinetic {

/// The slabs of a cell and of its neighbours, as far as the scheme reaches.
class Neighbourhood {
public:
    static constexpr int widest = 2;

    const double*& operator[](int offset) { return slabs_[offset + widest]; }
    const double* operator[](int offset) const { return slabs_[offset + widest]; }

private:
    std::array<const double*, 2 * widest + 1> slabs_{};
};

class Transport {
public:
    virtual ~Transport() = default;

    /// How many neighbours it reads on each side.
    [[nodiscard]] virtual int reach() const = 0;

    /// Sets the step and the field, which must outlive the calls to `apply` that follow.
    virtual void prepare(double dt, const field::Field& field) = 0;

    /// out = f + Δt T f in one cell. Threads call this at once, each with a spare row of its own.
    virtual void apply(const Neighbourhood& f, int cell, double* spare_row, double* out) const = 0;

    /// The slab that the scheme carries through the face between f[−1] and f[0].
    virtual void face(const Neighbourhood& f, double* out) const = 0;
};

std::unique_ptr<Transport> make_transport(const Settings& settings, const velocity::Layout& layout);

}  // namespace parakin::kinetic
