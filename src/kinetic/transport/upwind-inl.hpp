// The upwind stencil on a few rows, read once for each instruction set.
#if defined(PARAKIN_UPWIND_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef PARAKIN_UPWIND_INL_HPP
#undef PARAKIN_UPWIND_INL_HPP
#else
#define PARAKIN_UPWIND_INL_HPP
#endif

#include "kinetic/transport/force_flux-inl.hpp"
#include "kinetic/transport/upwind.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::kinetic::HWY_NAMESPACE {
using namespace simd::HWY_NAMESPACE;

enum class Forcing { none, rusanov, conservative };

/// Calls body(forcing), with the stencil's forcing as a compile-time constant.
template <class Body>
HWY_INLINE auto with_forcing(const Upwind::Stencil& stencil, Body body) {
    if (!stencil.flux) return body(std::integral_constant<Forcing, Forcing::none>());
    if (*stencil.flux == ForceFlux::rusanov)
        return body(std::integral_constant<Forcing, Forcing::rusanov>());
    return body(std::integral_constant<Forcing, Forcing::conservative>());
}

/// Rows of three neighbouring cells, and where the result goes.
struct Rows {
    const double* left;
    const double* here;
    const double* right;
    double* out;
};

/// How rows are arranged. Each member is an integer, or a constant that simplifies the addresses.
template <class Count, class RowStride, class VectorStride>
struct Arrangement {
    Count rows;
    RowStride row_stride;
    VectorStride vector_stride;  ///< from one group of `lanes` values to the next, along a row
};
template <class Count, class RowStride, class VectorStride>
Arrangement(Count, RowStride, VectorStride) -> Arrangement<Count, RowStride, VectorStride>;

/// The factors of the stencil. A cell wider than the narrowest takes less of the flux along x.
struct Scales {
    double all;
    double streaming;  ///< `all` times the narrowest width over the cell's own
};

/// A product gx(vx) · gy · gz(row).
struct Product {
    const double* gx = nullptr;
    double gy = 0;
    const double* gz = nullptr;
};

/// The conservative flux brings gas from one side only, which stands in the place of the lower one.
template <Forcing Forced>
HWY_INLINE int source_side(const ForceStep& force) {
    return Forced == Forcing::conservative ? -force.weights.direction : -1;
}

/// The force's part of the weights of a node and of its two neighbours in vx.
template <Forcing Forced>
HWY_INLINE void add_force(const Upwind::Weights& weights, std::ptrdiff_t lane,
                          const ForceStep& force, double scale, Vec& centre, Vec& below,
                          Vec& above) {
    if (Forced == Forcing::conservative) {
        const int behind = source_side<Forced>(force) < 0 ? 0 : 1;
        const auto part = [&](int side, const auto& open) HWY_ATTR {
            return hn::Mul(hn::Mul(broadcast(scale), load(&open[side][lane])),
                           handed_part(force.weights, load(&weights.place[side][lane])));
        };
        below = part(behind, weights.takes);
        centre = hn::Sub(centre, part(1 - behind, weights.gives));
    } else if (Forced == Forcing::rusanov) {
        const Vec up = broadcast(scale * force.up);
        const Vec down = broadcast(scale * force.down);
        below = hn::Mul(up, load(&weights.takes[0][lane]));
        above = hn::Mul(down, load(&weights.takes[1][lane]));
        centre = hn::NegMulAdd(up, load(&weights.gives[1][lane]), centre);
        centre = hn::NegMulAdd(down, load(&weights.gives[0][lane]), centre);
    }
}

/// Group `v` of `vectors` in every row. Its weights depend on vx alone, so they serve all the rows.
template <Forcing Forced, bool Sourced, class Shape>
HWY_INLINE void upwind_group(const Upwind::Weights& weights, std::ptrdiff_t v,
                             std::ptrdiff_t vectors, ForceStep force, Scales scales, Product source,
                             Rows rows, Shape shape) {
    const int behind = source_side<Forced>(force);
    const std::ptrdiff_t step_down =
        velocity::interleaved_offset(v, behind, vectors, shape.vector_stride);
    const std::ptrdiff_t step_up = velocity::interleaved_offset(v, 1, vectors, shape.vector_stride);
    for (std::ptrdiff_t lane = 0; lane < velocity::lanes; lane += stride()) {
        const Vec left = hn::Mul(broadcast(scales.streaming), load(&weights.left[lane]));
        const Vec right = hn::Mul(broadcast(scales.streaming), load(&weights.right[lane]));
        Vec centre = hn::MulAdd(broadcast(scales.streaming), load(&weights.centre[lane]),
                                broadcast(scales.all - scales.streaming));
        Vec below = zero(), above = zero(), gxy = zero();
        add_force<Forced>(weights, lane, force, scales.all, centre, below, above);
        if (Sourced)
            gxy = hn::Mul(broadcast(source.gy), load(source.gx + v * velocity::lanes + lane));

        const auto step_rows = [&](auto reads_left, auto reads_right) HWY_ATTR {
            std::ptrdiff_t k = v * shape.vector_stride + lane;
            for (std::ptrdiff_t r = 0; r < shape.rows; ++r, k += shape.row_stride) {
                Vec value = hn::Mul(centre, load(rows.here + k));
                if (Sourced) value = hn::MulAdd(gxy, broadcast(source.gz[r]), value);
                if (reads_left) value = hn::MulAdd(left, load(rows.left + k), value);
                if (reads_right) value = hn::MulAdd(right, load(rows.right + k), value);
                if (Forced != Forcing::none)
                    value = hn::MulAdd(below, load(rows.here + k + step_down), value);
                if (Forced == Forcing::rusanov)
                    value = hn::MulAdd(above, load(rows.here + k + step_up), value);
                store(value, rows.out + k);
            }
        };
        if (lane + stride() <= weights.first_from_left) {
            step_rows(std::false_type(), std::true_type());
        } else if (lane > weights.last_from_right) {
            step_rows(std::true_type(), std::false_type());
        } else {
            step_rows(std::true_type(), std::true_type());
        }
    }
}

/// out = scales.all · (f + Δt T f) + source.
template <Forcing Forced, bool Sourced, class Shape>
HWY_INLINE void upwind_rows(const Upwind::Stencil& stencil, ForceStep force, Scales scales,
                            Product source, Rows rows, Shape shape) {
    const Upwind::Weights* const weights = stencil.weights.data();
    const auto vectors = std::ssize(stencil.weights);
    for (std::ptrdiff_t v = 0; v < vectors; ++v)
        upwind_group<Forced, Sourced>(weights[v], v, vectors, force, scales, source, rows, shape);
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
