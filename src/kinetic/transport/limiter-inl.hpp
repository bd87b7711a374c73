// The limiter of limiter.hpp on vectors, read once for each instruction set.
#if defined(PARAKIN_LIMITER_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef PARAKIN_LIMITER_INL_HPP
#undef PARAKIN_LIMITER_INL_HPP
#else
#define PARAKIN_LIMITER_INL_HPP
#endif

#include "kinetic/transport/limiter.hpp"
#include "velocity/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::kinetic::HWY_NAMESPACE {
using namespace simd::HWY_NAMESPACE;

/// minmod(of_a · a, of_b · b, (a + b)/4), where a and b are the differences of three values in
/// turn.
HWY_INLINE Vec bounded_slope(Vec first, Vec second, Vec third, Vec of_a, Vec of_b) {
    const Vec a = hn::Sub(second, first);
    const Vec b = hn::Sub(third, second);
    const Vec central = hn::Mul(broadcast(0.25), hn::Add(a, b));
    const Vec by_a = hn::Mul(of_a, a), by_b = hn::Mul(of_b, b);
    const Vec lowest = hn::Min(hn::Max(by_a, by_b), zero());
    const Vec highest = hn::Max(hn::Min(by_a, by_b), zero());
    return hn::Min(hn::Max(central, lowest), highest);
}

/// From a cell's centre to its face towards `ahead`.
HWY_INLINE Vec half_slope(Vec behind, Vec here, Vec ahead) {
    return bounded_slope(behind, here, ahead, broadcast(1), broadcast(downwind_bound));
}

HWY_INLINE Vec face_value(Vec behind, Vec here, Vec ahead) {
    return hn::Add(here, half_slope(behind, here, ahead));
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
