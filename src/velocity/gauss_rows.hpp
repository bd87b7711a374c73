// Between the sums of the quartic layout and rows at a few nodes (cy, cz) of Gauss's rule, where
// c = (v − u)/√θ. A row holds the mass at its node. So what acts on the full layout node by node
// can act on sums too.
#pragma once

#include "velocity/hermite_polynomials.hpp"
#include "velocity/layout.hpp"

namespace parakin::velocity {

/// Each thread needs its own. The layout must outlive it.
class GaussRows {
public:
    static constexpr int nodes_per_axis = 6;

    explicit GaussRows(const Layout& layout);

    /// Along vy or vz. The rows are in the order [cy][cz].
    [[nodiscard]] const std::vector<GaussNode>& nodes(int axis) const { return nodes_[axis - 1]; }
    [[nodiscard]] std::ptrdiff_t rows() const {
        return std::ssize(nodes(1)) * std::ssize(nodes(2));
    }

    /// The rows that have these sums, and are the Gaussian times a combination of their weights.
    void spread(const Primitive& gas, const double* sums, double* values);
    void sum(const Primitive& gas, const double* values, double* sums);

private:
    /// From sums with the weights w(v) to those with w(v / unit + shift).
    void change_frame(double unit, const Vector3& shift, const double* from, double* to);

    const Layout& layout_;
    std::array<std::vector<GaussNode>, 2> nodes_;
    Buffer weights_;  ///< w(c), as [sum][row]
    Buffer duals_;    ///< as [row][sum]
    Buffer frame_;    ///< the matrix of a change of frame
    Buffer in_frame_;
};

}  // namespace parakin::velocity
