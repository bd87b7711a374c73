#include "kinetic/steady/increments.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kinetic/steady/increments.cpp"
#include <hwy/foreach_target.h>

#include "velocity/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::kinetic::HWY_NAMESPACE {
using namespace simd::HWY_NAMESPACE;

using Halves = hn::Rebind<float, Tag>;
using Singles = hn::CappedTag<float, velocity::lanes>;

void narrow_slab(velocity::Scaled a, std::span<float> out) {
    for (std::ptrdiff_t k = 0; k < std::ssize(out); k += stride())
        hn::StoreU(hn::DemoteTo(Halves(), hn::Mul(broadcast(a.weight), load(a.values + k))),
                   Halves(), &out[k]);
}

void add_to_singles(float weight, std::span<const float> change, std::span<float> out) {
    const Singles tag;
    for (std::size_t k = 0; k < change.size(); k += hn::Lanes(tag))
        hn::StoreU(
            hn::MulAdd(hn::Set(tag, weight), hn::LoadU(tag, &change[k]), hn::LoadU(tag, &out[k])),
            tag, &out[k]);
}

void add_to_doubles(double weight, std::span<const float> change, double* out) {
    for (std::ptrdiff_t k = 0; k < std::ssize(change); k += stride()) {
        const Vec wide = hn::PromoteTo(Tag(), hn::LoadU(Halves(), &change[k]));
        store(hn::MulAdd(broadcast(weight), wide, load(out + k)), out + k);
    }
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::kinetic {

HWY_EXPORT(narrow_slab);
HWY_EXPORT(add_to_singles);
HWY_EXPORT(add_to_doubles);

void narrow(velocity::Scaled a, std::span<float> out) { HWY_DYNAMIC_DISPATCH(narrow_slab)(a, out); }

void accumulate(float weight, std::span<const float> change, std::span<float> out) {
    HWY_DYNAMIC_DISPATCH(add_to_singles)(weight, change, out);
}

void accumulate(double weight, std::span<const float> change, double* out) {
    HWY_DYNAMIC_DISPATCH(add_to_doubles)(weight, change, out);
}

}  // namespace parakin::kinetic
#endif
