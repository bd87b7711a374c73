#include "velocity/separable.hpp"

#include <algorithm>
#include <numeric>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "velocity/separable.cpp"
#include <hwy/foreach_target.h>

#include "velocity/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::velocity::HWY_NAMESPACE {
using namespace simd::HWY_NAMESPACE;

// `Terms` is an int, or a constant that lets the compiler unroll the innermost loop.
template <bool HasSlab, class Terms>
HWY_INLINE void blend_terms(Terms terms, int rows, std::ptrdiff_t width,
                            const double* HWY_RESTRICT along, const double* HWY_RESTRICT across,
                            double keep, const double* slab, double* out) {
    for (std::ptrdiff_t r = 0; r < rows; ++r) {
        std::array<double, Separable::most_terms> factors{};  // no store can change these
        for (std::ptrdiff_t k = 0; k < terms; ++k) factors[k] = across[k * rows + r];
        for (std::ptrdiff_t j = 0; j < width; j += stride()) {
            Vec value = zero();
            for (std::ptrdiff_t k = 0; k < terms; ++k)
                value = hn::MulAdd(broadcast(factors[k]), load(along + k * width + j), value);
            if (HasSlab) value = hn::MulAdd(broadcast(keep), load(slab + r * width + j), value);
            store(value, out + r * width + j);
        }
    }
}

void blend_rows(int terms, int rows, std::ptrdiff_t width, const double* along,
                const double* across, double keep, const double* slab, double* out) {
    const auto with = [&](auto count) HWY_ATTR {
        if (slab != nullptr) {
            blend_terms<true>(count, rows, width, along, across, keep, slab, out);
        } else {
            blend_terms<false>(count, rows, width, along, across, keep, slab, out);
        }
    };
    switch (terms) {
        case 1:
            return with(Constant<1>());
        case 2:
            return with(Constant<2>());
        case 4:
            return with(Constant<4>());
        default:
            return with(terms);
    }
}

}  // namespace parakin::velocity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::velocity {

HWY_EXPORT(blend_rows);

Separable::Separable(const Layout& layout)
    : layout_(layout),
      along_(most_terms * layout.width()),
      across_(std::ptrdiff_t{most_terms} * layout.rows() + Hermite::overrun),
      hermite_(layout) {}

void Separable::add(const Maxwellian& maxwellian, double weight) {
    if (!layout_.keeps_vy() && !layout_.is_quartic() && layout_.rows() > basic_sums)
        return add(maxwellian, weight, {});
    std::copy_n(maxwellian.factor(0), layout_.width(), along(terms_));
    const auto sums = maxwellian.transverse_sums();
    totals_[terms_] = weight * sums[sum_1];
    double* row = across(terms_++);
    if (layout_.is_quartic()) {
        const PowerSums y = power_sums(layout_.nodes(1), maxwellian.factor(1), 0);
        const PowerSums z = power_sums(layout_.nodes(2), maxwellian.factor(2), 0);
        for (const Weight w : layout_.weights())
            *row++ =
                weight * maxwellian.scale() * w.from([&](int a, int b) { return y[a] * z[b]; });
        return;
    }
    if (!layout_.keeps_vy()) {
        for (const double sum : sums) *row++ = weight * sum;
        return;
    }
    const double* gz = maxwellian.factor(2);
    PowerSums of_z{};
    if (layout_.is_planar()) {
        of_z = power_sums(layout_.nodes(2), gz, 0);
        for (int k = 0; k < layout_.stored(2); ++k) of_z[k] = of_z[layout_.weights()[k].z];
        gz = of_z.data();
    }
    for (int y = 0; y < layout_.stored(1); ++y) {
        const double gy = weight * maxwellian.scale() * maxwellian.factor(1)[y];
        for (int z = 0, count = layout_.stored(2); z < count; ++z) *row++ = gy * gz[z];
    }
}

void Separable::add(const Maxwellian& maxwellian, double weight, const NonEquilibrium& part) {
    for (const double total :
         hermite_.expand(maxwellian, weight, part, along(terms_), across(terms_)))
        totals_[terms_++] = total;
}

void Separable::add_marginal(int axis, double* values) const {
    for (std::ptrdiff_t term = 0; term < terms_; ++term) {
        const double* factor = along_.data() + term * layout_.width();
        if (axis == 0) {
            for (int j = 0; j < layout_.width(); ++j) values[j] += totals_[term] * factor[j];
            continue;
        }
        const double total = std::accumulate(factor, factor + layout_.width(), 0.0);
        for (int row = 0; row < layout_.rows(); ++row)
            values[row / layout_.stored(2)] +=
                total * layout_.area(row) * across_[term * layout_.rows() + row];
    }
}

void Separable::blend(double keep, const double* slab, double* out) const {
    HWY_DYNAMIC_DISPATCH(blend_rows)
    (terms_, layout_.rows(), layout_.width(), along_.data(), across_.data(), keep, slab, out);
}

}  // namespace parakin::velocity
#endif
