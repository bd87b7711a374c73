// A slab that is a short sum of products along(vx) · across(row). A Maxwellian is one such term.
#pragma once

#include "parakin/core/buffer.hpp"
#include "parakin/velocity/hermite.hpp"
#include "parakin/velocity/layout.hpp"
#include "parakin/velocity/maxwellian.hpp"

namespace parakin::velocity {

/// Each thread needs its own.
class Separable {
public:
    explicit Separable(const Layout& layout);

    void clear() { terms_ = 0; }
    /// Adds weight · M.
    void add(const Maxwellian& maxwellian, double weight);

    /// Adds weight · M (1 + p), where the cubic p has no conserved moments on this grid, and
    /// carries the given stress and heat flux.
    void add(const Maxwellian& maxwellian, double weight, const NonEquilibrium& part);

    /// out = keep · slab + this, or this alone if `slab` is null. `out` may be `slab`.
    void blend(double keep, const double* slab, double* out) const;

    /// Adds this, summed over vy and vz, to one value for each vx.
    void add_marginal(double* values) const;

private:
    static constexpr int most_terms = 8;

    double* along(int term) { return along_.data() + term * layout_.width(); }
    double* across(int term) { return across_.data() + std::ptrdiff_t{term} * layout_.rows(); }

    const Layout& layout_;
    int terms_ = 0;
    Buffer along_;
    Buffer across_;
    Hermite hermite_;
    std::array<double, most_terms> totals_{};  ///< of each `across`, over vy and vz
};

}  // namespace parakin::velocity
