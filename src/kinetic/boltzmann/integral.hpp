// What the ways to take the Boltzmann integral have in common.
#pragma once

#include "velocity/maxwellian.hpp"

namespace parakin::kinetic {

/// An integral holds workspace, so each thread needs its own.
class Integral {
public:
    virtual ~Integral() = default;

    /// out = Q(f, f) − Q(M, M), where M is the Maxwellian of f. The second term is only the
    /// method's error at M, so taking it off keeps M exactly at rest.
    virtual void evaluate(const double* slab, const velocity::Maxwellian& maxwellian,
                          double* out) = 0;
};

}  // namespace parakin::kinetic
