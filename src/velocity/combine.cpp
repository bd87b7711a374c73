#include "velocity/combine.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "velocity/combine.cpp"
#include <hwy/foreach_target.h>

#include "velocity/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::velocity::HWY_NAMESPACE {
using namespace simd::HWY_NAMESPACE;

void combine_terms(std::ptrdiff_t size, Scaled a, Scaled b, Scaled c, Scaled d, double* out) {
    for (std::ptrdiff_t k = 0; k < size; k += stride()) {
        Vec sum = hn::Mul(broadcast(a.weight), load(a.values + k));
        sum = hn::MulAdd(broadcast(b.weight), load(b.values + k), sum);
        if (c.values != nullptr) sum = hn::MulAdd(broadcast(c.weight), load(c.values + k), sum);
        if (d.values != nullptr) sum = hn::MulAdd(broadcast(d.weight), load(d.values + k), sum);
        store(sum, out + k);
    }
}

}  // namespace parakin::velocity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::velocity {

HWY_EXPORT(combine_terms);

void combine(std::ptrdiff_t size, Scaled a, Scaled b, double* out) {
    combine(size, a, b, {0, nullptr}, out);
}

void combine(std::ptrdiff_t size, Scaled a, Scaled b, Scaled c, double* out) {
    combine(size, a, b, c, {0, nullptr}, out);
}

void combine(std::ptrdiff_t size, Scaled a, Scaled b, Scaled c, Scaled d, double* out) {
    HWY_DYNAMIC_DISPATCH(combine_terms)(size, a, b, c, d, out);
}

}  // namespace parakin::velocity
#endif
