#include "velocity/layout.hpp"

#include <algorithm>
#include <utility>

#include "core/stretch.hpp"
#include "velocity/product.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "velocity/layout.cpp"
#include <hwy/foreach_target.h>

#include "velocity/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::velocity::HWY_NAMESPACE {
using namespace simd::HWY_NAMESPACE;

constexpr std::ptrdiff_t powers = 4;

// Adds one vy to the transverse sums. z0 to z3 are its sums with vzⁿ, and `y` holds its powers.
HWY_INLINE void add_plane(const double* y, Vec z0, Vec z1, Vec z2, Vec z3, int count,
                          std::ptrdiff_t width, double* sums) {
    const auto add = [&](Sum sum, int power, Vec z) HWY_ATTR {
        store(hn::MulAdd(broadcast(y[power]), z, load(sums + sum * width)), sums + sum * width);
    };
    add(sum_1, 0, z0);
    add(sum_y, 1, z0);
    add(sum_z, 0, z1);
    add(sum_r2, 2, z0);
    add(sum_r2, 0, z2);
    if (count < all_sums) return;
    add(sum_yy, 2, z0);
    add(sum_yz, 1, z1);
    add(sum_y_r2, 3, z0);
    add(sum_y_r2, 1, z2);
    add(sum_z_r2, 2, z1);
    add(sum_z_r2, 0, z3);
}

// The transverse sums of the full layout: along vz first, two vectors at a time. Meanwhile it
// fetches the rows of the next vy, in order and a few values at a time, so that memory works while
// the core does.
void reduce_rows(const Layout& layout, const double* along_y, const double* along_z,
                 const double* slab, int count, double* sums) {
    const std::ptrdiff_t width = layout.width();
    const std::ptrdiff_t ny = layout.stored(1), nz = layout.stored(2);
    std::fill_n(sums, count * width, 0.0);
    for (std::ptrdiff_t y = 0; y < ny; ++y, slab += nz * width) {
        const double* coming = y + 1 < ny ? slab + nz * width : slab;
        for (std::ptrdiff_t j = 0; j < width; j += 2 * stride()) {
            const std::ptrdiff_t second = j + stride() < width ? stride() : 0;
            Vec a0 = zero(), a1 = zero(), a2 = zero(), a3 = zero();
            Vec b0 = zero(), b1 = zero(), b2 = zero(), b3 = zero();
            for (std::ptrdiff_t z = 0; z < nz; ++z, coming += stride() + second) {
                prefetch(coming, 2 * stride());
                const Vec a = load(slab + z * width + j), b = load(slab + z * width + j + second);
                const auto add = [&](int power, Vec& of_a, Vec& of_b) HWY_ATTR {
                    const Vec share = broadcast(along_z[z * powers + power]);
                    of_a = hn::MulAdd(share, a, of_a);
                    of_b = hn::MulAdd(share, b, of_b);
                };
                add(0, a0, b0);
                add(1, a1, b1);
                add(2, a2, b2);
                add(3, a3, b3);
            }
            const double* of_y = along_y + y * powers;
            add_plane(of_y, a0, a1, a2, a3, count, width, sums + j);
            if (second > 0) add_plane(of_y, b0, b1, b2, b3, count, width, sums + j + second);
        }
    }
}

// Σ vyⁿ Δvy over one row of each plane, at two vectors, for the n below `Powers`.
template <int Powers, class Take>
HWY_INLINE void sum_over_vy(const Layout& layout, const double* along_y, const double* values,
                            std::ptrdiff_t second, Take take) {
    const std::ptrdiff_t plane = layout.stored(2) * layout.width();
    Vec a0 = zero(), a1 = zero(), a2 = zero(), a3 = zero();
    Vec b0 = zero(), b1 = zero(), b2 = zero(), b3 = zero();
    for (int node = layout.planes(); node > 0; --node, values += plane, along_y += powers) {
        const Vec a = load(values), b = load(values + second);
        const auto add = [&](int power, Vec& of_a, Vec& of_b) HWY_ATTR {
            if (power >= Powers) return;
            of_a = hn::MulAdd(broadcast(along_y[power]), a, of_a);
            of_b = hn::MulAdd(broadcast(along_y[power]), b, of_b);
        };
        a0 = hn::Add(a0, a);
        b0 = hn::Add(b0, b);
        add(1, a1, b1);
        add(2, a2, b2);
        add(3, a3, b3);
    }
    const Vec spacing = broadcast(layout.nodes(1).spacing);
    take(0, hn::Mul(spacing, a0), a1, a2, a3);
    if (second > 0) take(second, hn::Mul(spacing, b0), b1, b2, b3);
}

// The transverse sums from the planar layout, whose rows are sums over vz already.
void reduce_planes(const Layout& layout, const double* along_y, const double* slab, double* sums) {
    const std::ptrdiff_t width = layout.width();
    const bool has_odd = layout.stored(2) == powers;
    for (std::ptrdiff_t j = 0; j < width; j += 2 * stride()) {
        const std::ptrdiff_t second = j + stride() < width ? stride() : 0;
        const auto of_vz = [&](int power) {
            return slab + (has_odd ? power : power / 2) * width + j;
        };
        const auto place = [&](Sum sum, std::ptrdiff_t shift) {
            return sums + sum * width + j + shift;
        };
        const auto add = [&](Vec value, double* to)
                             HWY_ATTR { store(hn::Add(load(to), value), to); };
        sum_over_vy<4>(layout, along_y, of_vz(0), second,
                       [&](auto shift, Vec one, Vec y, Vec yy, Vec yyy) HWY_ATTR {
                           store(one, place(sum_1, shift));
                           store(y, place(sum_y, shift));
                           store(yy, place(sum_yy, shift));
                           store(yy, place(sum_r2, shift));
                           store(yyy, place(sum_y_r2, shift));
                           for (const Sum odd : {sum_z, sum_yz, sum_z_r2})
                               store(zero(), place(odd, shift));
                       });
        sum_over_vy<2>(layout, along_y, of_vz(2), second,
                       [&](auto shift, Vec zz, Vec yzz, Vec, Vec) HWY_ATTR {
                           add(zz, place(sum_r2, shift));
                           add(yzz, place(sum_y_r2, shift));
                       });
        if (!has_odd) continue;
        sum_over_vy<3>(layout, along_y, of_vz(1), second,
                       [&](auto shift, Vec z, Vec yz, Vec yyz, Vec) HWY_ATTR {
                           store(z, place(sum_z, shift));
                           store(yz, place(sum_yz, shift));
                           store(yyz, place(sum_z_r2, shift));
                       });
        sum_over_vy<1>(layout, along_y, of_vz(3), second,
                       [&](auto shift, Vec zzz, Vec, Vec, Vec)
                           HWY_ATTR { add(zzz, place(sum_z_r2, shift)); });
    }
}

const char* target_name() { return hwy::TargetName(HWY_TARGET); }

}  // namespace parakin::velocity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::velocity {

namespace {

// How much of a transverse sum is a row of the quartic layout.
double share_in(Weight sum, Weight row) {
    return sum.from([&](int y, int z) {
        if (row.r2 == 1) return y + z == 2 && y != 1 ? 0.5 : 0.0;  // vy² and vz² are alike
        return row == Weight{y, z, 0} ? 1.0 : 0.0;
    });
}

}  // namespace

HWY_EXPORT(reduce_rows);
HWY_EXPORT(reduce_planes);
HWY_EXPORT(target_name);

Nodes::Nodes(const Axis& of, bool is_interleaved)
    : axis(of),
      spacing(of.width()),
      padded(padded_size(of)),
      interleaved(is_interleaved),
      centre(padded),
      weight(padded) {
    for (int j = 0; j < axis.cells; ++j) {
        centre[position(j)] = axis.centre(j);
        weight[position(j)] = relative_width(axis, j);
    }
}

std::vector<Weight> quartic_weights(Symmetry symmetry) {
    if (symmetry.swappable) return {{0, 0, 0}, {0, 0, 1}, {0, 0, 2}};
    std::vector<Weight> weights;
    for (int degree = 0; degree <= 4; ++degree) {
        for (int z = 0; z <= degree; ++z) {
            const int y = degree - z;
            if (!(symmetry.even_y && y % 2 == 1) && !(symmetry.even_z && z % 2 == 1))
                weights.push_back({y, z, 0});
        }
    }
    return weights;
}

std::vector<Weight> planar_weights(bool even_z) {
    std::vector<Weight> weights;
    for (int z = 0; z < 4; z += even_z ? 2 : 1) weights.push_back({0, z, 0});
    return weights;
}

Layout::Layout(Kind kind, const std::array<Axis, 3>& axes, std::vector<Weight> weights,
               Symmetry symmetry)
    : kind_(kind),
      nodes_{Nodes(axes[0], true), Nodes(axes[1], false), Nodes(axes[2], false)},
      weights_(std::move(weights)),
      symmetry_(symmetry),
      rows_(keeps_vy() ? stored(1) * stored(2) : static_cast<int>(weights_.size())) {
    for (const Axis& axis : axes) widest_ = std::max(widest_, axis.stretch * axis.width());
    areas_ = Buffer(rows_);
    row_vy_ = Buffer(rows_);
    areas_[0] = 1;  // where the rows are sums, the first has the weight 1
    for (int row = 0; keeps_vy() && row < rows_; ++row) {
        const int y = row / stored(2), z = row % stored(2);
        const double along_z = is_full() ? nodes_[2].spacing * multiplicity(2, z) : z == 0 ? 1 : 0;
        areas_[row] = nodes_[1].spacing * multiplicity(1, y) * along_z;
        row_vy_[row] = nodes_[1].centre[y];
        if (row_vy_[row] <= 0) first_rising_row_ = row + 1;
    }
    if (is_full()) powers_ = {powers_along(1), powers_along(2)};
    if (is_planar()) powers_[0] = powers_along(1);
    if (!is_quartic()) return;
    shares_ = Buffer(static_cast<std::size_t>(rows_) * all_sums);
    double* share = shares_.data();
    for (const Weight sum : sum_weights) {
        for (const Weight row : weights_) *share++ = share_in(sum, row);
    }
}

double Layout::weight(int row, int node) const {
    const double along = nodes_[0].weight[nodes_[0].position(node)];
    if (!keeps_vy()) return along;
    if (is_planar()) return along * nodes_[1].weight[row / stored(2)];
    return along * nodes_[1].weight[row / stored(2)] * nodes_[2].weight[row % stored(2)];
}

double Layout::spacing_for(const Primitive& gas) const {
    if (widest_ * widest_ <= 2 * gas.temperature) return widest_;
    double widest = 0;
    for (int a = 0; a < 3; ++a)
        widest = std::max(widest, width_for_gas(nodes_[a].axis, gas.velocity[a], gas.temperature));
    return widest;
}

Buffer Layout::powers_along(int axis) const {
    Buffer powers(4 * static_cast<std::size_t>(stored(axis)));
    double* share = powers.data();
    for (int node = 0; node < stored(axis); ++node) {
        const double v = nodes_[axis].centre[node];
        const double odd = is_folded(axis) ? 0 : v;  // cancels against the mirror image
        for (const double power : {1.0, odd, v * v, odd * v * v})
            *share++ = power * nodes_[axis].spacing * multiplicity(axis, node);
    }
    return powers;
}

int Layout::row_of(int y, int z) const {
    const auto kept = [&](int a, int node) {
        return node < stored(a) ? node : nodes_[a].axis.cells - 1 - node;
    };
    return kept(1, y) * stored(2) + kept(2, z);
}

const double* Layout::reduce(const double* slab, int count, double* room) const {
    if (kind_ == Kind::reduced) return slab;
    if (is_full()) {
        HWY_DYNAMIC_DISPATCH(reduce_rows)
        (*this, powers_[0].data(), powers_[1].data(), slab, count, room);
    } else if (is_planar()) {
        HWY_DYNAMIC_DISPATCH(reduce_planes)(*this, powers_[0].data(), slab, room);
    } else {
        multiply({count, rows_, width()}, {shares_.data(), rows_}, {slab, width()},
                 {room, width()});
    }
    return room;
}

const char* vector_instructions() { return HWY_DYNAMIC_DISPATCH(target_name)(); }

}  // namespace parakin::velocity
#endif
