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
    std::ptrdiff_t width;
};

/// A product gx(vx) · gy · gz(row).
struct Source {
    const double* gx = nullptr;
    double gy = 0;
    const double* gz = nullptr;
};

/// Asks for values that a later call will read. The stencil walks down the rows before it walks
/// along them, an order that hardware prefetchers do not follow.
HWY_INLINE void prefetch(const double* values, std::ptrdiff_t count) {
    for (std::ptrdiff_t k = 0; k < count; k += velocity::lanes)
        __builtin_prefetch(values + k, 0, 2);
}

/// out = scale · (f + Δt T f) + source on `count` rows, where `count` is an int or a constant. The
/// weights depend on vx alone, so each vector of them serves all the rows.
template <bool Forced, bool Sourced, class Count>
HWY_INLINE void upwind_rows(const Upwind::Stencil& stencil, Upwind::Push push, double scale,
                            Source source, Rows rows, Count count) {
    const double* const weight_left = stencil.left.data();
    const double* const weight_centre = stencil.centre.data();
    const double* const weight_right = stencil.right.data();
    const double* const has_below = stencil.has_below.data();
    const double* const has_above = stencil.has_above.data();
    for (std::ptrdiff_t j = 0; j < rows.width; j += stride()) {
        const Vec left = hn::Mul(broadcast(scale), load(weight_left + j));
        const Vec right = hn::Mul(broadcast(scale), load(weight_right + j));
        Vec centre = hn::Mul(broadcast(scale), load(weight_centre + j));
        Vec below = zero(), above = zero();
        if (Forced) {
            const Vec up = broadcast(scale * push.up);
            const Vec down = broadcast(scale * push.down);
            below = hn::Mul(up, load(has_below + j));
            above = hn::Mul(down, load(has_above + j));
            centre = hn::NegMulAdd(up, load(has_above + j), centre);
            centre = hn::NegMulAdd(down, load(has_below + j), centre);
        }
        const Vec gxy = Sourced ? hn::Mul(broadcast(source.gy), load(source.gx + j)) : zero();
        for (std::ptrdiff_t r = 0; r < count; ++r) {
            const std::ptrdiff_t k = r * rows.width + j;
            Vec value = hn::Mul(centre, load(rows.here + k));
            if (Sourced) value = hn::MulAdd(gxy, broadcast(source.gz[r]), value);
            value = hn::MulAdd(left, load(rows.left + k), value);
            value = hn::MulAdd(right, load(rows.right + k), value);
            if (Forced) {
                value = hn::MulAdd(below, load(rows.here + k - 1), value);
                value = hn::MulAdd(above, load(rows.here + k + 1), value);
            }
            store(value, rows.out + k);
        }
    }
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
