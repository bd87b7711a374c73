// A function of one velocity as a short series: a Gaussian times the polynomials P that are
// orthonormal under it, on the grid itself.
#pragma once

#include "core/buffer.hpp"
#include "velocity/layout.hpp"

namespace parakin::velocity {

/// Each thread needs its own. The nodes must outlive it.
class Modes {
public:
    static constexpr int highest = 5;     ///< degree
    static constexpr int stride = lanes;  ///< from the amplitudes of one row to the next

    explicit Modes(const Nodes& nodes);

    /// Takes a Maxwellian's factor along the axis. A degree that its nodes cannot show drops out.
    void fit(const double* gaussian);

    [[nodiscard]] const double* polynomial(int degree) const {
        return &polynomials_[std::ptrdiff_t{degree} * nodes_.padded];
    }
    /// The polynomial times the Gaussian with the sum 1.
    [[nodiscard]] const double* shape(int degree) const {
        return &shapes_[std::ptrdiff_t{degree} * nodes_.padded];
    }

    /// The amplitudes of each row, Σ P row.
    void analyse(int rows, const double* values, double* amplitudes) const;
    /// The rows that have these amplitudes, and nothing else.
    void synthesise(int rows, const double* amplitudes, double* values) const;

private:
    const Nodes& nodes_;
    Buffer polynomials_;  ///< as [degree][node]
    Buffer shapes_;
};

}  // namespace parakin::velocity
