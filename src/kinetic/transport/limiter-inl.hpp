// The limited reconstruction, read once for each instruction set.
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

/// From a cell's centre to its face towards `ahead`: minmod(a, b, (a + b)/4) of the two
/// differences.
HWY_INLINE Vec half_slope(Vec behind, Vec here, Vec ahead) {
    const Vec a = hn::Sub(here, behind);
    const Vec b = hn::Sub(ahead, here);
    const Vec central = hn::Mul(broadcast(0.25), hn::Add(a, b));
    const Vec lowest = hn::Min(hn::Max(a, b), zero());
    const Vec highest = hn::Max(hn::Min(a, b), zero());
    return hn::Min(hn::Max(central, lowest), highest);
}

HWY_INLINE Vec face_value(Vec behind, Vec here, Vec ahead) {
    return hn::Add(here, half_slope(behind, here, ahead));
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
