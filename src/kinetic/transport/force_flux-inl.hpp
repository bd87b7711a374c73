// The weights of the force's flux on vectors, read once for each instruction set.
#if defined(PARAKIN_FORCE_FLUX_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef PARAKIN_FORCE_FLUX_INL_HPP
#undef PARAKIN_FORCE_FLUX_INL_HPP
#else
#define PARAKIN_FORCE_FLUX_INL_HPP
#endif

#include "kinetic/transport/force_flux.hpp"
#include "velocity/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::kinetic::HWY_NAMESPACE {
using namespace simd::HWY_NAMESPACE;

HWY_INLINE Vec within(Vec value, double bound) {
    return hn::Min(hn::Max(value, broadcast(-bound)), broadcast(bound));
}

/// ν w at faces with the velocity v.
HWY_INLINE Vec handed_part(const FluxWeights& weights, Vec v) {
    const Vec s = within(hn::Sub(v, broadcast(weights.mean)), weights.cut);
    return hn::MulAdd(hn::MulAdd(broadcast(weights.curvature), s, broadcast(weights.slope)), s,
                      broadcast(weights.constant));
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
