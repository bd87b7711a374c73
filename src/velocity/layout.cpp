#include "parakin/velocity/layout.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "velocity/layout.cpp"
#include <hwy/foreach_target.h>

#include "velocity/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::velocity::HWY_NAMESPACE {
using namespace simd::HWY_NAMESPACE;

// Adds `rows` rows, weighted, to four sums. Meanwhile it fetches as many values from `coming`, in
// order and a few at a time, so that memory works while the core does.
template <class Count>
HWY_INLINE void add_rows(const double* slab, Count rows, std::ptrdiff_t width,
                         const double* weights, const double* coming, double* sums) {
    for (std::ptrdiff_t j = 0; j < width; j += stride()) {
        if (coming != nullptr) prefetch(coming + j * rows, stride() * rows);
        Vec s0 = zero(), s1 = zero(), s2 = zero(), s3 = zero();
        for (std::ptrdiff_t r = 0; r < rows; ++r) {
            const Vec f = load(slab + r * width + j);
            const double* w = weights + r * all_sums;
            s0 = hn::MulAdd(broadcast(w[0]), f, s0);
            s1 = hn::MulAdd(broadcast(w[1]), f, s1);
            s2 = hn::MulAdd(broadcast(w[2]), f, s2);
            s3 = hn::MulAdd(broadcast(w[3]), f, s3);
        }
        double* sum = sums + j;
        store(hn::Add(load(sum), s0), sum);
        store(hn::Add(load(sum + width), s1), sum + width);
        store(hn::Add(load(sum + 2 * width), s2), sum + 2 * width);
        store(hn::Add(load(sum + 3 * width), s3), sum + 3 * width);
    }
}

void reduce_rows(const double* slab, int rows, std::ptrdiff_t width, const double* weights,
                 int count, double* sums) {
    constexpr Constant<8> block;  // rows that stay in cache between the groups of sums
    std::fill_n(sums, count * width, 0.0);
    for (std::ptrdiff_t r = 0; r < rows; r += block) {
        for (int first = 0; first < count; first += 4) {
            const double* part = slab + r * width;
            const double* its_weights = weights + r * all_sums + first;
            const double* coming =
                first == 0 && rows - r >= 3 * block ? part + 2 * block * width : nullptr;
            if (rows - r >= block) {
                add_rows(part, block, width, its_weights, coming, sums + first * width);
            } else {
                add_rows(part, rows - r, width, its_weights, coming, sums + first * width);
            }
        }
    }
}

const char* target_name() { return hwy::TargetName(HWY_TARGET); }

}  // namespace parakin::velocity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::velocity {

HWY_EXPORT(reduce_rows);
HWY_EXPORT(target_name);

Nodes::Nodes(const Axis& of, bool is_dealt)
    : axis(of),
      spacing(of.width()),
      padded(padded_size(of)),
      dealt(is_dealt),
      centre(padded),
      inside(padded) {
    for (int j = 0; j < axis.cells; ++j) {
        centre[position(j)] = axis.centre(j);
        inside[position(j)] = 1;
    }
}

Layout::Layout(const std::array<Axis, 3>& axes, int reduced_rows)
    : nodes_{Nodes(axes[0], true), Nodes(axes[1], false), Nodes(axes[2], false)},
      reduced_rows_(reduced_rows) {
    if (!is_full()) return;
    weights_ = Buffer(static_cast<std::size_t>(rows()) * all_sums);
    const double area = axes[1].width() * axes[2].width();
    double* weight = weights_.data();
    for (int row = 0; row < rows(); ++row) {
        const double y = axes[1].centre(row / axes[2].cells);
        const double z = axes[2].centre(row % axes[2].cells);
        const double r2 = y * y + z * z;
        for (const double w : {1.0, y, z, r2, y * y, y * z, y * r2, z * r2}) *weight++ = w * area;
    }
}

const double* Layout::reduce(const double* slab, int count, double* room) const {
    if (!is_full()) return slab;
    HWY_DYNAMIC_DISPATCH(reduce_rows)(slab, rows(), width(), weights_.data(), count, room);
    return room;
}

const char* vector_instructions() { return HWY_DYNAMIC_DISPATCH(target_name)(); }

}  // namespace parakin::velocity
#endif
