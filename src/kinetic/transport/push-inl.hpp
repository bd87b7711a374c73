// A push at a vector of nodes, read once for each instruction set.
#if defined(PARAKIN_PUSH_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef PARAKIN_PUSH_INL_HPP
#undef PARAKIN_PUSH_INL_HPP
#else
#define PARAKIN_PUSH_INL_HPP
#endif

#include "kinetic/transport/push.hpp"
#include "velocity/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::kinetic::HWY_NAMESPACE {
using namespace simd::HWY_NAMESPACE;

HWY_INLINE Vec pushed_part(const Push& push, Vec vx) {
    const Vec linear = hn::MulAdd(broadcast(push.slope), vx, broadcast(push.constant));
    return hn::Min(hn::Max(linear, broadcast(push.least)), broadcast(push.most));
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
