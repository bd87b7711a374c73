// The projection P, and the moments beyond it: sums over the centres, times the cell volume.
#pragma once

#include <array>

#include "core/buffer.hpp"
#include "parakin/core/moments.hpp"
#include "velocity/layout.hpp"
#include "velocity/normal.hpp"

namespace parakin::velocity {

/// With c = v − u: the stress σ = ∫ c c f − ρθ I, and the heat flux q = ½ ∫ c |c|² f.
struct NonEquilibrium {
    std::array<Vector3, 3> stress{};
    Vector3 heat_flux{};
};

/// Σ (v − origin)ⁿ values(v) Δv along one axis, for n = 0, ..., 6.
using PowerSums = std::array<double, 7>;
PowerSums power_sums(const Nodes& nodes, const double* values, double origin);

/// f summed over the other two axes, at each node of an axis that the layout keeps; along vy and vz
/// that is over Δvx. It is the slab's own first row where that holds it, and otherwise `room`.
const double* marginal(const Layout& layout, int axis, const double* slab, double* room);

/// Takes f to (v · n) f.
void multiply_by_speed(const Layout& layout, Normal normal, double* slab);

/// P ((v · n) f): the flux of the moments along a direction. It overwrites the slab.
Moments flux_of(const Layout& layout, double* slab, Normal normal = {});

/// Takes the moments of one slab at a time. Each thread needs its own.
class Projector {
public:
    explicit Projector(const Layout& layout);

    /// P f. A reduced slab must stay as it is while the other members are used.
    Moments project(const double* slab, int sums = basic_sums);

    /// The stress and heat flux of the slab last projected. With four sums, only σxx, σxy, σxz and
    /// qx are set.
    [[nodiscard]] NonEquilibrium non_equilibrium(const Primitive& state) const;

    /// The heat flux of the slab last projected, in a gas with the velocity u.
    [[nodiscard]] Vector3 heat_flux(const Vector3& u) const;

    /// A transverse sum of the slab last projected, as a row.
    [[nodiscard]] const double* sum(Sum which) const { return sums_ + which * layout_.width(); }

private:
    const Layout& layout_;
    Buffer room_;
    const double* sums_ = nullptr;
    int count_ = 0;
};

}  // namespace parakin::velocity
