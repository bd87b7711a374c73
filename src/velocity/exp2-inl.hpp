// The vector exponential, read once for each instruction set. It takes half the instructions of
// Highway's Exp, which would be most of a step in the reduced layout.
#if defined(PARAKIN_EXP2_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef PARAKIN_EXP2_INL_HPP
#undef PARAKIN_EXP2_INL_HPP
#else
#define PARAKIN_EXP2_INL_HPP
#endif

#include <array>
#include <numbers>

#include "velocity/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::simd::HWY_NAMESPACE {

/// Taylor's coefficients of 2^r. For |r| ≤ ½ the rest is below 2e-16.
inline constexpr auto exp2_series = [] {
    std::array<double, 13> terms{1};
    for (int k = 1; k < 13; ++k) terms[k] = terms[k - 1] * std::numbers::ln2 / k;
    return terms;
}();

/// 2^x, for x < 1024. It is zero where it would be subnormal.
HWY_INLINE Vec exp2(Vec x) {
    // Adding this rounds x to a whole number n, which then stands in the lowest bits.
    const Vec rounder = broadcast(0x1.8p52);
    const Vec shifted = hn::Add(x, rounder);
    const Vec r = hn::Sub(x, hn::Sub(shifted, rounder));

    const Vec r2 = hn::Mul(r, r);
    const Vec r4 = hn::Mul(r2, r2);
    const auto two = [&](int k) HWY_ATTR {
        return hn::MulAdd(broadcast(exp2_series[k + 1]), r, broadcast(exp2_series[k]));
    };
    const auto four = [&](int k) HWY_ATTR { return hn::MulAdd(two(k + 2), r2, two(k)); };
    const Vec power =
        hn::MulAdd(hn::MulAdd(hn::MulAdd(four(9), r4, four(5)), r4, four(1)), r, broadcast(1));

    // Adding n to the exponent's bits multiplies by 2ⁿ.
    const hn::RebindToUnsigned<Tag> bits;
    const auto scaled =
        hn::Add(hn::BitCast(bits, power), hn::ShiftLeft<52>(hn::BitCast(bits, shifted)));
    return hn::IfThenElseZero(hn::Gt(x, broadcast(-1022)), hn::BitCast(Tag(), scaled));
}

}  // namespace parakin::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
