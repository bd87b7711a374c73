#include "velocity/half_space.hpp"

#include <algorithm>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "velocity/half_space.cpp"
#include <hwy/foreach_target.h>

#include "velocity/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::velocity::HWY_NAMESPACE {
using namespace simd::HWY_NAMESPACE;

HalfSpace::Sums sum_half(const Layout& layout, int axis, Range rows, const double* inside,
                         const double* slab) {
    const std::ptrdiff_t width = layout.width();
    Vec mass = zero(), flux = zero(), energy_flux = zero();
    for (int row = rows.begin; row < rows.end; ++row) {
        const double area = layout.area(row);
        if (area == 0) continue;
        Vec row_mass = zero(), row_flux = zero(), row_energy_flux = zero();
        for (std::ptrdiff_t j = 0; j < width; j += stride()) {
            const Vec speed = hn::Abs(speed_along(layout, axis, row, j));
            const Vec f = hn::Mul(load(inside + j), load(slab + row * width + j));
            const Vec carried = hn::Mul(speed, f);
            row_mass = hn::Add(row_mass, f);
            row_flux = hn::Add(row_flux, carried);
            row_energy_flux = hn::MulAdd(hn::Mul(speed, speed), carried, row_energy_flux);
        }
        mass = hn::MulAdd(broadcast(area), row_mass, mass);
        flux = hn::MulAdd(broadcast(area), row_flux, flux);
        energy_flux = hn::MulAdd(broadcast(area), row_energy_flux, energy_flux);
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

}  // namespace parakin::velocity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::velocity {

HWY_EXPORT(sum_half);
HWY_EXPORT(combine_half);

HalfSpace::HalfSpace(const Layout& layout, Normal normal, bool leaves)
    : layout_(layout), axis_(normal.axis), rows_{0, layout.rows()}, inside_(layout.width()) {
    const auto holds = [&](double v) { return (normal.sign * v > 0) == leaves; };
    const Nodes& nodes = layout.nodes(0);
    for (int j = 0; j < nodes.axis.cells; ++j)
        inside_[nodes.position(j)] = axis_ == 1 || holds(nodes.axis.centre(j)) ? 1 : 0;
    if (axis_ == 0) return;
    while (rows_.size() > 0 && !holds(layout.vy_of(rows_.begin))) ++rows_.begin;
    while (rows_.size() > 0 && !holds(layout.vy_of(rows_.end - 1))) --rows_.end;
}

HalfSpace::Sums HalfSpace::sums(const double* slab) const {
    return HWY_DYNAMIC_DISPATCH(sum_half)(layout_, axis_, rows_, inside_.data(), slab);
}

void HalfSpace::combine(Scaled a, Scaled b, double* out) const {
    HWY_DYNAMIC_DISPATCH(combine_half)(layout_.width(), rows_, inside_.data(), a, b, out);
}

void HalfSpace::reflect(const double* slab, double* out) const {
    const std::ptrdiff_t width = layout_.width(), size = layout_.slab_size();
    if (axis_ == 1) {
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
