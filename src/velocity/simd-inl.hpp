// The vector type of the kernels. Highway compiles a file once for each instruction set, so this
// header is read again for each.
#if defined(PARAKIN_SIMD_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef PARAKIN_SIMD_INL_HPP
#undef PARAKIN_SIMD_INL_HPP
#else
#define PARAKIN_SIMD_INL_HPP
#endif

#include <hwy/highway.h>

#include <cstddef>
#include <type_traits>

#include "velocity/layout.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<double, velocity::lanes>;
using Vec = hn::Vec<Tag>;

/// A count that the compiler knows, so that it unrolls the loop.
template <std::ptrdiff_t Value>
using Constant = std::integral_constant<std::ptrdiff_t, Value>;

HWY_INLINE std::ptrdiff_t stride() { return static_cast<std::ptrdiff_t>(hn::Lanes(Tag())); }
HWY_INLINE Vec zero() { return hn::Zero(Tag()); }
HWY_INLINE Vec broadcast(double value) { return hn::Set(Tag(), value); }
HWY_INLINE Vec load(const double* from) { return hn::LoadU(Tag(), from); }
HWY_INLINE void store(Vec value, double* to) { hn::StoreU(value, Tag(), to); }
HWY_INLINE double total(Vec value) { return hn::GetLane(hn::SumOfLanes(Tag(), value)); }

/// vx or vy, at the vector that starts at the place j of a row.
HWY_INLINE Vec speed_along(const velocity::Layout& layout, int axis, int row, std::ptrdiff_t j) {
    return axis == 0 ? load(layout.nodes(0).centre.data() + j) : broadcast(layout.vy_of(row));
}

/// Asks for values that will soon be read. Kernels that walk down the rows before they walk along
/// them need this, since hardware prefetchers do not follow that order.
HWY_INLINE void prefetch(const double* values, std::ptrdiff_t count) {
    for (std::ptrdiff_t k = 0; k < count; k += velocity::lanes)
        __builtin_prefetch(values + k, 0, 2);
}

}  // namespace parakin::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
