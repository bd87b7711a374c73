// K, ν and the largest frequency of surrogate.hpp, as measured on true integrals.
#pragma once

#include <vector>

#include "kinetic/collision.hpp"

namespace parakin::kinetic {

/// Shared by a rank's threads.
class SurrogateTables {
public:
    /// `fine` is the layout of the run's own integral.
    SurrogateTables(const Physics& physics, const velocity::Layout& fine);

    /// The largest collision frequency that the run's integral finds in a Maxwellian of unit
    /// density.
    [[nodiscard]] double largest_frequency(double temperature) const;

    /// slab −= ν sums, in the gas's units and a quartic layout. ν is at most `most`.
    void subtract_loss(const velocity::Layout& layout, const Primitive& gas, double most,
                       const double* sums, double* slab) const;

    /// K, from the amplitude of a row of the matrix to those of its columns.
    [[nodiscard]] const double* gain() const { return gain_.data(); }

private:
    void measure_frequency(const Physics& physics, const velocity::Layout& fine);
    void measure_gain(Physics physics, Symmetry symmetry);

    double soft_;      ///< the part of ν that is constant
    double hard_;      ///< the factor of the part that grows with the speed
    double step_ = 0;  ///< in √θ, between the entries of `frequencies_`
    std::vector<double> frequencies_;
    Buffer gain_;
};

}  // namespace parakin::kinetic
