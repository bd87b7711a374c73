// Restores the moments after an operator that conserves them only up to the error of its
// quadrature.
#pragma once

#include "velocity/projection.hpp"
#include "velocity/separable.hpp"

namespace parakin::kinetic {

/// Holds workspace, so each thread needs its own.
class Conservation {
public:
    Conservation(MaxwellianKind kind, const velocity::Layout& layout)
        : projector_(layout), actual_(layout, kind), change_(layout) {}

    /// Gives a slab the moments of `wanted`, by exchanging the slab's own Maxwellian for
    /// `wanted`. False if the slab has no Maxwellian.
    [[nodiscard]] bool restore(const velocity::Maxwellian& wanted, double* slab) {
        if (!actual_.fit(primitive(projector_.project(slab)))) return false;
        change_.clear();
        change_.add(wanted, 1);
        change_.add(actual_, -1);
        change_.blend(1, slab, slab);
        return true;
    }

private:
    velocity::Projector projector_;
    velocity::Maxwellian actual_;
    velocity::Separable change_;
};

}  // namespace parakin::kinetic
