// A slab that is a short sum of products along(vx) · across(row). A Maxwellian is one such term.
#pragma once

#include "core/buffer.hpp"
#include "velocity/hermite.hpp"
#include "velocity/layout.hpp"
#include "velocity/maxwellian.hpp"

namespace parakin::velocity {

/// Each thread needs its own.
class Separable {
public:
    static constexpr int most_terms = 8;

    explicit Separable(const Layout& layout);

    void clear() { terms_ = 0; }
    /// Adds weight · M.
    void add(const Maxwellian& maxwellian, double weight);

    /// Adds weight · M (1 + p), where the cubic p has no conserved moments on this grid, and
    /// carries the given stress and heat flux.
    void add(const Maxwellian& maxwellian, double weight, const NonEquilibrium& part);

    /// out = keep · slab + the terms, or the terms alone if `slab` is null. `out` may be `slab`.
    void blend(double keep, const double* slab, double* out) const;

    /// Adds the terms, summed over vy and vz, to one value for each vx; or for axis 1, the same
    /// over vx and vz, as `marginal` gives it.
    void add_marginal(int axis, double* values) const;

private:
    double* along(int term) { return along_.data() + term * layout_.width(); }
    double* across(int term) { return across_.data() + std::ptrdiff_t{term} * layout_.rows(); }

    const Layout& layout_;
    int terms_ = 0;
    Buffer along_;
    Buffer across_;
    Hermite hermite_;
    std::array<double, most_terms> totals_{};  ///< the sum of each `across` over vy and vz
};

}  // namespace parakin::velocity
