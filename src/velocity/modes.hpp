// A row as a short series: the Gaussian in vx times the polynomials that are orthonormal under it,
// on the grid itself.
#pragma once

#include "core/buffer.hpp"
#include "velocity/maxwellian.hpp"

namespace parakin::velocity {

/// Each thread needs its own. The nodes must outlive it.
class Modes {
public:
    static constexpr int highest = 5;     ///< degree
    static constexpr int stride = lanes;  ///< from the amplitudes of one row to the next

    explicit Modes(const Nodes& nodes);

    /// Takes the Maxwellian's factor along vx. A degree that its nodes cannot show drops out.
    void fit(const Maxwellian& maxwellian);

    /// The amplitudes of each row, Σ P row.
    void analyse(int rows, const double* values, double* amplitudes) const;
    /// The rows that have these amplitudes, and nothing else.
    void synthesise(int rows, const double* amplitudes, double* values) const;

private:
    const Nodes& nodes_;
    Buffer polynomials_;  ///< as [degree][node]
    Buffer shapes_;       ///< the polynomials times the Gaussian with the sum 1
};

}  // namespace parakin::velocity
