#include "velocity/product.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "velocity/product.cpp"
#include <hwy/foreach_target.h>

#include "velocity/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::velocity::HWY_NAMESPACE {
using namespace simd::HWY_NAMESPACE;

// Up to four rows and two vectors of a product, which stay in registers.
template <int Rows, int Vectors>
HWY_INLINE void multiply_tile(std::ptrdiff_t depth, Factor a, Factor b, Product out) {
    Vec s00 = zero(), s01 = zero(), s10 = zero(), s11 = zero();
    Vec s20 = zero(), s21 = zero(), s30 = zero(), s31 = zero();
    const auto each_row = [&](auto body) HWY_ATTR {
        body(0, s00, s01);
        if constexpr (Rows > 1) body(1, s10, s11);
        if constexpr (Rows > 2) body(2, s20, s21);
        if constexpr (Rows > 3) body(3, s30, s31);
    };
    for (std::ptrdiff_t k = 0; k < depth; ++k) {
        const Vec first = load(b.row(k));
        const Vec second = Vectors > 1 ? load(b.row(k) + stride()) : zero();
        each_row([&](int row, Vec& left, Vec& right) HWY_ATTR {
            const Vec factor = broadcast(a.row(row)[k]);
            left = hn::MulAdd(factor, first, left);
            if constexpr (Vectors > 1) right = hn::MulAdd(factor, second, right);
        });
    }
    each_row([&](int row, Vec& left, Vec& right) HWY_ATTR {
        store(left, out.row(row));
        if constexpr (Vectors > 1) store(right, out.row(row) + stride());
    });
}

template <int Rows>
HWY_INLINE void multiply_rows(Extents size, Factor a, Factor b, Product out) {
    std::ptrdiff_t j = 0;
    for (; j + 2 * stride() <= size.columns; j += 2 * stride())
        multiply_tile<Rows, 2>(size.depth, a, b.from(0, j), out.from(0, j));
    if (j < size.columns) multiply_tile<Rows, 1>(size.depth, a, b.from(0, j), out.from(0, j));
}

void multiply_matrices(Extents size, Factor a, Factor b, Product out) {
    std::ptrdiff_t i = 0;
    for (; i + 4 <= size.rows; i += 4) multiply_rows<4>(size, a.from(i, 0), b, out.from(i, 0));
    if (size.rows - i == 3) multiply_rows<3>(size, a.from(i, 0), b, out.from(i, 0));
    if (size.rows - i == 2) multiply_rows<2>(size, a.from(i, 0), b, out.from(i, 0));
    if (size.rows - i == 1) multiply_rows<1>(size, a.from(i, 0), b, out.from(i, 0));
}

}  // namespace parakin::velocity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::velocity {

HWY_EXPORT(multiply_matrices);

void multiply(Extents size, Factor a, Factor b, Product out) {
    HWY_DYNAMIC_DISPATCH(multiply_matrices)(size, a, b, out);
}

}  // namespace parakin::velocity
#endif
