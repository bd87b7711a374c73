#include "kinetic/steady/increments.hpp"

#include <hwy/cache_control.h>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kinetic/steady/increments.cpp"
#include <hwy/foreach_target.h>

#include "velocity/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::kinetic::HWY_NAMESPACE {
using namespace simd::HWY_NAMESPACE;

using Halves = hn::Rebind<float, Tag>;
using Singles = hn::CappedTag<float, velocity::lanes>;

HWY_INLINE Vec widened(const float* values) {
    return hn::PromoteTo(Tag(), hn::LoadU(Halves(), values));
}
HWY_INLINE void store_narrowed(Vec value, float* to) {
    hn::StoreU(hn::DemoteTo(Halves(), value), Halves(), to);
}

void narrow_slab(velocity::Scaled a, std::span<float> out) {
    for (std::ptrdiff_t k = 0; k < std::ssize(out); k += stride())
        store_narrowed(hn::Mul(broadcast(a.weight), load(a.values + k)), &out[k]);
}

void add_to_singles(float weight, std::span<const float> change, std::span<float> out) {
    const Singles tag;
    for (std::size_t k = 0; k < change.size(); k += hn::Lanes(tag))
        hn::StoreU(
            hn::MulAdd(hn::Set(tag, weight), hn::LoadU(tag, &change[k]), hn::LoadU(tag, &out[k])),
            tag, &out[k]);
}

void add_to_doubles(double weight, std::span<const float> change, double* out) {
    for (std::ptrdiff_t k = 0; k < std::ssize(change); k += stride())
        store(hn::MulAdd(broadcast(weight), widened(&change[k]), load(out + k)), out + k);
}

void finish_slab(const Finish step, double* f) {
    const Vec unit = broadcast(step.unit), per_unit = broadcast(1 / step.unit);
    float *newest = step.history.front(), *oldest = step.history.back();
    for (std::ptrdiff_t k = 0; k < std::ssize(step.swept); k += stride()) {
        const Vec correction = load(step.correction + k);
        store_narrowed(
            hn::MulAdd(per_unit, correction, hn::Add(widened(newest + k), widened(&step.swept[k]))),
            newest + k);
        Vec shift = zero();
        for (std::size_t age = 0; age < step.weights.size(); ++age)
            shift = hn::MulAdd(broadcast(step.weights[age]), widened(step.history[age] + k), shift);
        store_narrowed(shift, oldest + k);
        store(hn::Add(load(f + k), hn::MulAdd(unit, shift, correction)), f + k);
    }
}

void stream_slab(std::ptrdiff_t size, velocity::Scaled slab, double* out) {
    for (std::ptrdiff_t k = 0; k < size; k += stride())
        hn::Stream(hn::Mul(broadcast(slab.weight), load(slab.values + k)), Tag(), out + k);
    hwy::FlushStream();
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::kinetic {

HWY_EXPORT(narrow_slab);
HWY_EXPORT(add_to_singles);
HWY_EXPORT(add_to_doubles);
HWY_EXPORT(finish_slab);
HWY_EXPORT(stream_slab);

void narrow(velocity::Scaled a, std::span<float> out) { HWY_DYNAMIC_DISPATCH(narrow_slab)(a, out); }

void accumulate(float weight, std::span<const float> change, std::span<float> out) {
    HWY_DYNAMIC_DISPATCH(add_to_singles)(weight, change, out);
}

void accumulate(double weight, std::span<const float> change, double* out) {
    HWY_DYNAMIC_DISPATCH(add_to_doubles)(weight, change, out);
}

void finish(const Finish& step, double* f) { HWY_DYNAMIC_DISPATCH(finish_slab)(step, f); }

void put_aside(std::ptrdiff_t size, velocity::Scaled slab, double* out) {
    HWY_DYNAMIC_DISPATCH(stream_slab)(size, slab, out);
}

}  // namespace parakin::kinetic
#endif
