#include "velocity/half_space.hpp"

#include <algorithm>
#include <cmath>

#include "velocity/slanted_mirror.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "velocity/half_space.cpp"
#include <hwy/foreach_target.h>

#include "velocity/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::velocity::HWY_NAMESPACE {
using namespace simd::HWY_NAMESPACE;

// Each sum goes first along the axis on which the speed does not change.
HalfSpace::Sums sum_half(const Layout& layout, int axis, Range rows, const double* inside,
                         const double* slab) {
    const std::ptrdiff_t width = layout.width();
    // The other rows of a plane, or of a slab of sums, hold no mass.
    const int step = layout.is_full() ? 1 : layout.rows() / layout.planes();
    Vec mass = zero(), flux = zero(), energy_flux = zero();
    const auto add = [&](Vec f, Vec v) HWY_ATTR {
        const Vec carried = hn::Mul(hn::Abs(v), f);
        mass = hn::Add(mass, f);
        flux = hn::Add(flux, carried);
        energy_flux = hn::MulAdd(hn::Mul(v, v), carried, energy_flux);
    };
    for (std::ptrdiff_t j = 0; axis == 0 && j < width; j += stride()) {
        const auto counts = hn::Gt(load(inside + j), zero());
        if (hn::AllFalse(Tag(), counts)) continue;
        Vec f = zero();
        for (int row = rows.begin; row < rows.end; row += step)
            f = hn::MulAdd(broadcast(layout.area(row)), load(slab + row * width + j), f);
        add(hn::IfThenElseZero(counts, f), speed_along(layout, 0, 0, j));
    }
    for (int row = rows.begin; axis == 1 && row < rows.end; row += step) {
        Vec f = zero();
        for (std::ptrdiff_t j = 0; j < width; j += stride())
            f = hn::Add(f, load(slab + row * width + j));
        add(hn::Mul(broadcast(layout.area(row)), f), speed_along(layout, 1, row, 0));
    }
    return {total(mass), total(flux), total(energy_flux)};
}

void combine_half(std::ptrdiff_t width, Range rows, const double* inside, Scaled a, Scaled b,
                  double* out) {
    for (std::ptrdiff_t k = rows.begin * width; k < rows.end * width; k += width) {
        for (std::ptrdiff_t j = 0; j < width; j += stride()) {
            const Vec sum = hn::MulAdd(broadcast(a.weight), load(a.values + k + j),
                                       hn::Mul(broadcast(b.weight), load(b.values + k + j)));
            store(hn::IfThenElse(hn::Gt(load(inside + j), zero()), sum, load(out + k + j)),
                  out + k + j);
        }
    }
}

HWY_INLINE Vec speed_across(const Layout& layout, Normal normal, int row, std::ptrdiff_t j) {
    return hn::MulAdd(broadcast(normal.x), speed_along(layout, 0, row, j),
                      broadcast(normal.y * layout.vy_of(row)));
}

HalfSpace::Sums sum_slanted(const Layout& layout, Normal normal, const double* slab) {
    const std::ptrdiff_t width = layout.width();
    Vec mass = zero(), flux = zero(), energy_flux = zero();
    for (int row = 0; row < layout.rows(); row += layout.is_full() ? 1 : layout.stored(2)) {
        for (std::ptrdiff_t j = 0; j < width; j += stride()) {
            const Vec speed = speed_across(layout, normal, row, j);
            const Vec f = hn::IfThenElseZero(
                hn::Gt(speed, zero()),
                hn::Mul(broadcast(layout.area(row)), load(slab + row * width + j)));
            const Vec carried = hn::Mul(speed, f);
            mass = hn::Add(mass, f);
            flux = hn::Add(flux, carried);
            energy_flux = hn::MulAdd(hn::Mul(speed, speed), carried, energy_flux);
        }
    }
    return {total(mass), total(flux), total(energy_flux)};
}

void combine_slanted(const Layout& layout, Normal normal, Scaled a, Scaled b, double* out) {
    const std::ptrdiff_t width = layout.width();
    for (int row = 0; row < layout.rows(); ++row) {
        for (std::ptrdiff_t j = 0, k = row * width; j < width; j += stride(), k += stride()) {
            const Vec sum = hn::MulAdd(broadcast(a.weight), load(a.values + k),
                                       hn::Mul(broadcast(b.weight), load(b.values + k)));
            const auto inside = hn::Gt(speed_across(layout, normal, row, j), zero());
            store(hn::IfThenElse(inside, sum, load(out + k)), out + k);
        }
    }
}

}  // namespace parakin::velocity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::velocity {

HWY_EXPORT(sum_half);
HWY_EXPORT(combine_half);
HWY_EXPORT(sum_slanted);
HWY_EXPORT(combine_slanted);

HalfSpace::HalfSpace(const Layout& layout, Normal normal, bool leaves)
    : layout_(layout),
      normal_(leaves ? normal : Normal{-normal.x, -normal.y}),
      rows_{0, layout.rows()},
      inside_(layout.width()) {
    if (normal.is_slanted()) return;
    const auto holds = [&](double v) { return ((normal.x + normal.y) * v > 0) == leaves; };
    const Nodes& nodes = layout.nodes(0);
    for (int j = 0; j < nodes.axis.cells; ++j)
        inside_[nodes.position(j)] = normal.x == 0 || holds(nodes.axis.centre(j)) ? 1 : 0;
    if (normal.y == 0) return;
    while (rows_.size() > 0 && !holds(layout.vy_of(rows_.begin))) ++rows_.begin;
    while (rows_.size() > 0 && !holds(layout.vy_of(rows_.end - 1))) --rows_.end;
}

HalfSpace::Sums HalfSpace::sums(const double* slab) const {
    if (normal_.is_slanted()) return HWY_DYNAMIC_DISPATCH(sum_slanted)(layout_, normal_, slab);
    return HWY_DYNAMIC_DISPATCH(sum_half)(layout_, normal_.y == 0 ? 0 : 1, rows_, inside_.data(),
                                          slab);
}

void HalfSpace::combine(Scaled a, Scaled b, double* out) const {
    if (normal_.is_slanted())
        return HWY_DYNAMIC_DISPATCH(combine_slanted)(layout_, normal_, a, b, out);
    HWY_DYNAMIC_DISPATCH(combine_half)(layout_.width(), rows_, inside_.data(), a, b, out);
}

void HalfSpace::reflect(const double* slab, double* out) const {
    if (normal_.is_slanted()) {
        if (!mirror_) mirror_ = std::make_shared<SlantedMirror>(layout_, normal_);
        return mirror_->reflect(slab, out);
    }
    const std::ptrdiff_t width = layout_.width(), size = layout_.slab_size();
    if (normal_.x == 0) {
        const std::ptrdiff_t plane = size / layout_.planes();
        for (std::ptrdiff_t at = rows_.begin * width; at < rows_.end * width; at += plane)
            std::copy_n(slab + size - plane - at, plane, out + at);
        return;
    }
    const Nodes& nodes = layout_.nodes(0);
    for (int j = 0; j < nodes.axis.cells; ++j) {
        const int from = nodes.position(nodes.axis.cells - 1 - j), to = nodes.position(j);
        for (std::ptrdiff_t row = 0; inside_[to] > 0 && row < size; row += width)
            out[row + to] = slab[row + from];
    }
}

}  // namespace parakin::velocity
#endif
