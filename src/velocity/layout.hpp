// How the distribution of one cell, a slab, is stored.
//
// A slab is a stack of rows, each a function of vx. In the full layout there is one row for each
// node (vy, vz). In the reduced layout the rows are the transverse sums Σ w(vy, vz) f Δvy Δvz,
// which obey the same transport equation. So the kernels see only rows, and the layouts differ in
// two things: how rows add up to the sums, and what a product gy(vy) gz(vz) comes to in each row.
//
// Where f is even in vy or in vz, the full layout may keep only the lower half of that axis.
//
// On stretched axes a slab holds f times the relative width J of each node, so that every sum is
// that of a uniform grid. Only what makes or reads a value of f itself needs to know.
//
// The planar layout is the reduced one of two space dimensions. It keeps vy, and has a row for each
// sum over vz with the weights 1 and vz², and with vz and vz³ too unless f is even in vz. Those
// stand where the full layout has the nodes of vz.
//
// The quartic layout is a reduced one for a coarse model. Its weights span the polynomials up to
// the fourth degree that have the symmetry of f: 15 rows in general, and 3 for a flow along x
// alone.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "core/buffer.hpp"
#include "parakin/core/axis.hpp"
#include "parakin/core/methods.hpp"
#include "parakin/core/moments.hpp"

namespace parakin::velocity {

/// Rows are padded with zeros to a multiple of this many values: the widest vector in use.
inline constexpr int lanes = 8;

inline int padded_size(int count) { return (count + lanes - 1) / lanes * lanes; }
inline int padded_size(const Axis& axis) { return padded_size(axis.cells); }

/// The transverse sums, named after their weights w; r2 is vy² + vz². The first four give the
/// conserved moments and the fluxes along x; all eight give the whole stress and heat flux.
enum Sum { sum_1, sum_y, sum_z, sum_r2, sum_yy, sum_yz, sum_y_r2, sum_z_r2 };
inline constexpr int basic_sums = 4;
inline constexpr int all_sums = 8;

/// The centres of one velocity axis, padded, in the order in which values are stored.
///
/// Along vx the nodes are interleaved: each lane holds a run of consecutive nodes, one in every
/// vector. The neighbours of a whole vector are then the vectors beside it, and a stencil needs no
/// shifts.
struct Nodes {
    Nodes(const Axis& of, bool is_interleaved);

    /// Where the value of a node is stored.
    [[nodiscard]] int position(int node) const {
        const int run = padded / lanes;
        return interleaved ? node % run * lanes + node / run : node;
    }

    /// The values beyond so many are all padding.
    [[nodiscard]] int occupied() const { return interleaved ? padded : axis.cells; }

    Axis axis;
    double spacing;  ///< the mean width of the cells
    int padded;
    bool interleaved;
    Buffer centre;  ///< 0 in the padding
    Buffer weight;  ///< J, which is 1 on a uniform axis, and 0 in the padding
};

/// From vector `v` of an interleaved row to where the nodes `shift` (±1) higher start. Past the
/// ends of the row that is the other end, one lane over; a node without such a neighbour finds some
/// other value.
inline std::ptrdiff_t interleaved_offset(std::ptrdiff_t v, int shift, std::ptrdiff_t vectors,
                                         std::ptrdiff_t vector_stride = lanes) {
    const bool wraps = shift < 0 ? v == 0 : v == vectors - 1;
    return shift * (wraps ? 1 - (vectors - 1) * vector_stride : vector_stride);
}

inline bool is_folded(Symmetry symmetry, int axis) {
    return (axis == 1 && symmetry.even_y) || (axis == 2 && symmetry.even_z);
}
inline int stored_nodes(const Axis& axis, bool folded) {
    return folded ? (axis.cells + 1) / 2 : axis.cells;
}

/// vy^y vz^z (vy² + vz²)^r2, where r2 is at most 2.
struct Weight {
    int y = 0;
    int z = 0;
    int r2 = 0;

    bool operator==(const Weight&) const = default;

    [[nodiscard]] int degree() const { return y + z + 2 * r2; }
    /// The weight's value under a linear map, where monomial(a, b) is that of vy^a vz^b.
    template <class Monomial>
    [[nodiscard]] double from(Monomial monomial) const {
        double sum = r2 == 2 ? 2 * monomial(y + 2, z + 2) : 0;
        if (r2 > 0) sum += monomial(y + 2 * r2, z);
        return sum + monomial(y, z + 2 * r2);
    }
};

/// The weights of the transverse sums, in the order of `Sum`.
inline constexpr std::array<Weight, all_sums> sum_weights{
    {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {2, 0, 0}, {1, 1, 0}, {1, 0, 1}, {0, 1, 1}}};

/// The weights of the quartic and of the planar layout, by rising degree.
std::vector<Weight> quartic_weights(Symmetry symmetry);
std::vector<Weight> planar_weights(bool even_z);

class Layout {
public:
    static Layout full(const std::array<Axis, 3>& axes, Symmetry symmetry = {}) {
        return {Kind::full, axes, {}, symmetry};
    }
    static Layout reduced(const std::array<Axis, 3>& axes, int sums = basic_sums) {
        return {Kind::reduced, axes, {sum_weights.begin(), sum_weights.begin() + sums}, {}};
    }
    static Layout planar(const std::array<Axis, 3>& axes, bool even_z) {
        return {Kind::planar, axes, planar_weights(even_z), {}};
    }
    static Layout quartic(const std::array<Axis, 3>& axes, Symmetry symmetry = {}) {
        return {Kind::quartic, axes, quartic_weights(symmetry), symmetry};
    }

    [[nodiscard]] bool is_full() const { return kind_ == Kind::full; }
    [[nodiscard]] bool is_quartic() const { return kind_ == Kind::quartic; }
    [[nodiscard]] bool is_planar() const { return kind_ == Kind::planar; }
    /// Whether each row has one vy. They then come in planes of `stored(2)` rows.
    [[nodiscard]] bool keeps_vy() const { return is_full() || is_planar(); }
    /// How many axes of velocity, from vx on, have their own nodes and are not summed over.
    [[nodiscard]] int kept_axes() const { return is_full() ? 3 : (is_planar() ? 2 : 1); }
    /// The node of vy or vz that a row has, on an axis that the layout keeps.
    [[nodiscard]] int node_of(int row, int axis) const {
        return axis == 1 ? row / stored(2) : row % stored(2);
    }
    /// The rows from this one on have vy > 0.
    [[nodiscard]] int first_rising_row() const { return first_rising_row_; }
    [[nodiscard]] int planes() const { return keeps_vy() ? stored(1) : 1; }
    [[nodiscard]] double vy_of(int row) const { return row_vy_[row]; }
    [[nodiscard]] const double* vy_of_rows() const { return row_vy_.data(); }
    [[nodiscard]] const char* name() const { return is_full() ? "full" : "reduced"; }
    [[nodiscard]] const Nodes& nodes(int axis) const { return nodes_[axis]; }
    [[nodiscard]] std::array<Axis, 3> axes() const {
        return {nodes_[0].axis, nodes_[1].axis, nodes_[2].axis};
    }

    [[nodiscard]] Symmetry symmetry() const { return symmetry_; }
    [[nodiscard]] bool is_folded(int axis) const { return velocity::is_folded(symmetry_, axis); }
    /// How many nodes of an axis the full layout stores: the first ones.
    [[nodiscard]] int stored(int axis) const {
        if (axis == 2 && is_planar()) return static_cast<int>(weights_.size());
        return stored_nodes(nodes_[axis].axis, is_folded(axis));
    }
    /// How many nodes a stored one stands for.
    [[nodiscard]] int multiplicity(int axis, int node) const {
        return is_folded(axis) && 2 * node + 1 != nodes_[axis].axis.cells ? 2 : 1;
    }
    /// The row of the full layout that holds f at any node (y, z).
    [[nodiscard]] int row_of(int y, int z) const;

    /// The weight of each row, or in the planar layout of each row in a plane. The full layout has
    /// none.
    [[nodiscard]] std::span<const Weight> weights() const { return weights_; }
    /// The share of a row in the sum of f over vy and vz.
    [[nodiscard]] double area(int row) const { return areas_[row]; }

    /// The factor by which a row holds more than f or its sum at a node of vx, on stretched axes.
    [[nodiscard]] double weight(int row, int node) const;
    /// The width of the widest cells that a gas occupies on any axis. If all cells are narrower
    /// than √(2θ), it is that of the widest of all.
    [[nodiscard]] double spacing_for(const Primitive& gas) const;

    [[nodiscard]] int rows() const { return rows_; }
    /// The distance between rows.
    [[nodiscard]] std::ptrdiff_t width() const { return nodes_[0].padded; }
    [[nodiscard]] std::ptrdiff_t slab_size() const { return rows() * width(); }
    /// How many transverse sums a slab determines.
    [[nodiscard]] int sums() const { return kind_ == Kind::reduced ? rows_ : all_sums; }

    /// The first `count` (4 or 8) transverse sums of a slab, as rows: the slab itself if it is
    /// reduced, and otherwise `room`, where they are put. That must hold all eight if it is planar.
    const double* reduce(const double* slab, int count, double* room) const;

private:
    enum class Kind { full, reduced, quartic, planar };

    Layout(Kind kind, const std::array<Axis, 3>& axes, std::vector<Weight> weights,
           Symmetry symmetry);

    [[nodiscard]] Buffer powers_along(int axis) const;

    Kind kind_;
    std::array<Nodes, 3> nodes_;
    std::vector<Weight> weights_;
    Symmetry symmetry_;
    int rows_;
    int first_rising_row_ = 0;
    double widest_ = 0;             ///< the widest cell of any axis
    std::array<Buffer, 2> powers_;  ///< a node's share in Σ vⁿ Δv along vy and vz, as [node][n]
    Buffer areas_;
    Buffer row_vy_;
    Buffer shares_;  ///< in the quartic layout: each row's share in each sum, as [sum][row]
};

/// The vector instructions that the kernels use on this processor.
const char* vector_instructions();

}  // namespace parakin::velocity
