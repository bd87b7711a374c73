// The limiter of the second-order scheme, read once for each instruction set. With a the difference
// from the cell upwind and b that to the cell downwind, the face between them lies
//
//   minmod(a, κ b, c (a + b))
//
// from the cell's value. c is the cell's half width over the distance between its neighbours'
// centres, and ¼ on uniform cells. κ = 1 would be the monotonised central limiter. There a face can
// take the value of the next cell and forget its own, and then a flow across the grid's lines
// jitters for ever.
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

inline constexpr double downwind_bound = 0.75;   ///< κ
inline constexpr double uniform_central = 0.25;  ///< c

/// minmod(of_a · a, of_b · b, central · (a + b))
HWY_INLINE Vec bounded_slope(Vec a, Vec b, Vec of_a, Vec of_b, Vec central) {
    const Vec by_a = hn::Mul(of_a, a), by_b = hn::Mul(of_b, b);
    const Vec lowest = hn::Min(hn::Max(by_a, by_b), zero());
    const Vec highest = hn::Max(hn::Min(by_a, by_b), zero());
    return hn::Min(hn::Max(hn::Mul(central, hn::Add(a, b)), lowest), highest);
}

/// The change from a cell's centre to its face towards `ahead`.
HWY_INLINE Vec half_slope(Vec behind, Vec here, Vec ahead, double central) {
    return bounded_slope(hn::Sub(here, behind), hn::Sub(ahead, here), broadcast(1),
                         broadcast(downwind_bound), broadcast(central));
}

HWY_INLINE Vec face_value(Vec behind, Vec here, Vec ahead, double central) {
    return hn::Add(here, half_slope(behind, here, ahead, central));
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
