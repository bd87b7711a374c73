// Rows at nodes (vy, vz) as a short series: a Gaussian times products Px(vx) Py(vy) Pz(vz) of
// orthonormal polynomials, each up to the fifth degree. The rows come and go in planes of one vy,
// which stay in the first-level cache.
#pragma once

#include <array>
#include <optional>
#include <span>

#include "velocity/hermite_polynomials.hpp"
#include "velocity/maxwellian.hpp"
#include "velocity/modes.hpp"

namespace parakin::velocity {

/// Of a product's three factors.
using Degrees = std::array<int, 3>;

/// Each thread needs its own. The layout must outlive it.
class HermiteSeries {
public:
    /// On the nodes of the full layout.
    explicit HermiteSeries(const Layout& layout);
    /// On the layout's vx, and on nodes of Gauss's rule along cy and cz.
    HermiteSeries(const Layout& layout, std::span<const GaussNode> y, std::span<const GaussNode> z);

    /// The number of values in an array of amplitudes. Some of them stand for no product.
    [[nodiscard]] std::size_t size() const { return transverse_count() * Modes::stride; }
    /// Nothing for a product that a symmetry rules out.
    [[nodiscard]] std::optional<int> place_of(Degrees degrees) const;

    void fit(const Maxwellian& maxwellian);
    /// c² = (v − u)²/θ at the nodes of an axis, as last fitted.
    [[nodiscard]] std::span<const double> squares(int axis) const { return squares_[axis].span(); }

    /// Takes each plane in turn, and then gives the sums of the polynomials times the rows.
    void take_plane(int plane, const double* values);
    void find_amplitudes(double* amplitudes);
    /// The reverse: takes amplitudes, and then gives any plane.
    void take_amplitudes(const double* amplitudes);
    void find_plane(int plane, double* values) const;

private:
    /// Matrices between the nodes of vy or vz and the degrees along that axis.
    struct Transform {
        int step;   ///< from one degree to the next: 2 if f is even along the axis
        int count;  ///< of the degrees
        int nodes;
        Buffer analysis;
        Buffer synthesis;
    };

    HermiteSeries(const Layout& layout, std::array<int, 2> nodes);
    [[nodiscard]] std::ptrdiff_t transverse_count() const {
        return std::ptrdiff_t{across_[0].count} * across_[1].count;
    }
    [[nodiscard]] std::ptrdiff_t plane_size() const { return across_[1].count * layout_.width(); }

    const Layout& layout_;
    std::array<Modes, 3> modes_;
    std::array<Transform, 2> across_;
    std::array<Buffer, 3> squares_;
    Buffer planes_;  ///< after the transform along vz: [vy][degree][vx]
    Buffer rows_;    ///< after both: [degree][degree][vx]
};

}  // namespace parakin::velocity
