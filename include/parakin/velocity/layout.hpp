// How the distribution of one cell, a slab, is stored.
//
// A slab is a stack of rows, each a function of vx. In the full layout there is one row for each
// node (vy, vz). In the reduced layout the rows are the transverse sums Σ w(vy, vz) f Δvy Δvz,
// which obey the same transport equation. So the kernels see only rows, and the layouts differ in
// two things: how rows add up to the sums, and what a product gy(vy) gz(vz) comes to in each row.
#pragma once

#include <array>
#include <cstddef>

#include "parakin/core/axis.hpp"
#include "parakin/core/buffer.hpp"

namespace parakin::velocity {

/// Rows are padded with zeros to a multiple of this many values: the widest vector in use.
inline constexpr int lanes = 8;

inline int padded_size(const Axis& axis) { return (axis.cells + lanes - 1) / lanes * lanes; }

/// The transverse sums, named after their weights w; r2 is vy² + vz². The first four give the
/// conserved moments and the fluxes along x; all eight give the whole stress and heat flux.
enum Sum { sum_1, sum_y, sum_z, sum_r2, sum_yy, sum_yz, sum_y_r2, sum_z_r2 };
inline constexpr int basic_sums = 4;
inline constexpr int all_sums = 8;

/// The centres of one velocity axis, padded, in the order in which values are stored.
///
/// Along vx the order is dealt: each lane holds a run of consecutive nodes, one in every vector.
/// The neighbours of a whole vector are then the vectors beside it, and a stencil needs no shifts.
struct Nodes {
    Nodes(const Axis& of, bool is_dealt);

    /// Where the value of a node is stored.
    [[nodiscard]] int position(int node) const {
        const int run = padded / lanes;
        return dealt ? node % run * lanes + node / run : node;
    }

    Axis axis;
    double spacing;
    int padded;
    bool dealt;
    Buffer centre;  ///< 0 in the padding
    Buffer inside;  ///< 1, and 0 in the padding
};

/// From vector `v` of a dealt row to where the nodes `shift` (±1) higher start. Past the ends of
/// the row that is the other end, one lane over; a node without such a neighbour finds some other
/// value.
inline std::ptrdiff_t dealt_offset(std::ptrdiff_t v, int shift, std::ptrdiff_t vectors,
                                   std::ptrdiff_t vector_stride = lanes) {
    const bool wraps = shift < 0 ? v == 0 : v == vectors - 1;
    return shift * (wraps ? 1 - (vectors - 1) * vector_stride : vector_stride);
}

class Layout {
public:
    static Layout full(const std::array<Axis, 3>& axes) { return {axes, 0}; }
    static Layout reduced(const std::array<Axis, 3>& axes, int sums = basic_sums) {
        return {axes, sums};
    }

    [[nodiscard]] bool is_full() const { return reduced_rows_ == 0; }
    [[nodiscard]] const char* name() const { return is_full() ? "full" : "reduced"; }
    [[nodiscard]] const Nodes& nodes(int axis) const { return nodes_[axis]; }
    [[nodiscard]] std::array<Axis, 3> axes() const {
        return {nodes_[0].axis, nodes_[1].axis, nodes_[2].axis};
    }

    /// In the full layout, node (y, z) is row y·Nvz + z.
    [[nodiscard]] int rows() const {
        return is_full() ? nodes_[1].axis.cells * nodes_[2].axis.cells : reduced_rows_;
    }
    /// The distance between rows.
    [[nodiscard]] std::ptrdiff_t width() const { return nodes_[0].padded; }
    [[nodiscard]] std::ptrdiff_t slab_size() const { return rows() * width(); }
    /// How many transverse sums a slab determines.
    [[nodiscard]] int sums() const { return is_full() ? all_sums : reduced_rows_; }

    /// The first `count` (4 or 8) transverse sums of a slab, as rows: the slab itself if it is
    /// reduced, and otherwise `room`, where they are put.
    const double* reduce(const double* slab, int count, double* room) const;

private:
    Layout(const std::array<Axis, 3>& axes, int reduced_rows);

    std::array<Nodes, 3> nodes_;
    int reduced_rows_;
    Buffer weights_;  ///< full layout: w Δvy Δvz, as [row][sum]
};

/// The vector instructions that the kernels use on this processor.
const char* vector_instructions();

}  // namespace parakin::velocity
