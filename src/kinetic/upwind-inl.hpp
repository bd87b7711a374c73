// The upwind stencil on a few rows, read once for each instruction set.
#if defined(PARAKIN_UPWIND_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef PARAKIN_UPWIND_INL_HPP
#undef PARAKIN_UPWIND_INL_HPP
#else
#define PARAKIN_UPWIND_INL_HPP
#endif

#include "parakin/kinetic/upwind.hpp"
#include "velocity/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::kinetic::HWY_NAMESPACE {
using namespace simd::HWY_NAMESPACE;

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

/// A product gx(vx) · gy · gz(row).
struct Source {
    const double* gx = nullptr;
    double gy = 0;
    const double* gz = nullptr;
};

/// Group `v` of `vectors` in every row. Its weights depend on vx alone, so they serve all the rows.
template <bool Forced, bool Sourced, class Shape>
HWY_INLINE void upwind_group(const Upwind::Weights& weights, std::ptrdiff_t v,
                             std::ptrdiff_t vectors, Upwind::Push push, double scale, Source source,
                             Rows rows, Shape shape) {
    const std::ptrdiff_t step_down = velocity::dealt_offset(v, -1, vectors, shape.vector_stride);
    const std::ptrdiff_t step_up = velocity::dealt_offset(v, 1, vectors, shape.vector_stride);
    for (std::ptrdiff_t lane = 0; lane < velocity::lanes; lane += stride()) {
        const Vec left = hn::Mul(broadcast(scale), load(&weights.left[lane]));
        const Vec right = hn::Mul(broadcast(scale), load(&weights.right[lane]));
        Vec centre = hn::Mul(broadcast(scale), load(&weights.centre[lane]));
        Vec below = zero(), above = zero(), gxy = zero();
        if (Forced) {
            const Vec up = broadcast(scale * push.up);
            const Vec down = broadcast(scale * push.down);
            below = hn::Mul(up, load(&weights.has_below[lane]));
            above = hn::Mul(down, load(&weights.has_above[lane]));
            centre = hn::NegMulAdd(up, load(&weights.has_above[lane]), centre);
            centre = hn::NegMulAdd(down, load(&weights.has_below[lane]), centre);
        }
        if (Sourced)
            gxy = hn::Mul(broadcast(source.gy), load(source.gx + v * velocity::lanes + lane));

        const auto step_rows = [&](auto reads_left, auto reads_right) HWY_ATTR {
            std::ptrdiff_t k = v * shape.vector_stride + lane;
            for (std::ptrdiff_t r = 0; r < shape.rows; ++r, k += shape.row_stride) {
                Vec value = hn::Mul(centre, load(rows.here + k));
                if (Sourced) value = hn::MulAdd(gxy, broadcast(source.gz[r]), value);
                if (reads_left) value = hn::MulAdd(left, load(rows.left + k), value);
                if (reads_right) value = hn::MulAdd(right, load(rows.right + k), value);
                if (Forced) {
                    value = hn::MulAdd(below, load(rows.here + k + step_down), value);
                    value = hn::MulAdd(above, load(rows.here + k + step_up), value);
                }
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

/// out = scale · (f + Δt T f) + source.
template <bool Forced, bool Sourced, class Shape>
HWY_INLINE void upwind_rows(const Upwind::Stencil& stencil, Upwind::Push push, double scale,
                            Source source, Rows rows, Shape shape) {
    const Upwind::Weights* const weights = stencil.weights.data();
    const auto vectors = std::ssize(stencil.weights);
    for (std::ptrdiff_t v = 0; v < vectors; ++v)
        upwind_group<Forced, Sourced>(weights[v], v, vectors, push, scale, source, rows, shape);
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
