// The limiter of the second-order scheme, read once for each instruction set. With a the difference
// from the cell upwind and b that to the cell downwind, the face between them lies
//
//   minmod(a, κ b, c (a + b))
//
// from the cell's value. c is the cell's `central_weight`, and ¼ on uniform cells. κ = 1 would be
// the monotonised central limiter. There a face can take the value of the next cell and forget its
// own, and then a flow across the grid's lines jitters for ever.
#if defined(PARAKIN_LIMITER_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef PARAKIN_LIMITER_INL_HPP
#undef PARAKIN_LIMITER_INL_HPP
#else
#define PARAKIN_LIMITER_INL_HPP
#endif

#include "velocity/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::kinetic::HWY_NAMESPACE {
using namespace simd::HWY_NAMESPACE;

inline constexpr double downwind_bound = 0.75;  ///< κ

/// minmod(bound_a · a, bound_b · b, central · (a + b)). It takes the sign of a off both, which
/// leaves half as many minima, and processors have few units for those.
HWY_INLINE Vec bounded_slope(Vec a, Vec b, Vec bound_a, Vec bound_b, Vec central) {
    const Vec sign = hn::And(a, hn::SignBit(Tag()));
    const Vec first = hn::Xor(a, sign), second = hn::Xor(b, sign);
    const Vec least = hn::Min(hn::Min(hn::Mul(bound_a, first), hn::Mul(bound_b, second)),
                              hn::Mul(central, hn::Add(first, second)));
    return hn::Xor(hn::Max(least, zero()), sign);
}

/// The change from a cell's centre to its downwind face, from the cell and its neighbours in the
/// order of the axis. Every face is found so, whichever way its lanes move, and so has one value.
HWY_INLINE Vec half_slope(Vec lower, Vec here, Vec upper, Vec lower_bound, Vec upper_bound,
                          double central) {
    return bounded_slope(hn::Sub(here, lower), hn::Sub(upper, here), lower_bound, upper_bound,
                         broadcast(central));
}

/// The value on a cell's upper face for molecules that move up the axis, and on its lower face for
/// those that move down.
HWY_INLINE Vec upper_face(Vec lower, Vec here, Vec upper, double central) {
    return hn::Add(
        here, half_slope(lower, here, upper, broadcast(1), broadcast(downwind_bound), central));
}
HWY_INLINE Vec lower_face(Vec lower, Vec here, Vec upper, double central) {
    return hn::Sub(
        here, half_slope(lower, here, upper, broadcast(downwind_bound), broadcast(1), central));
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
