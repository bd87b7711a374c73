#include "parakin/kinetic/upwind.hpp"

#include <algorithm>
#include <cmath>

#include "parakin/kinetic/transverse.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kinetic/upwind.cpp"
#include <hwy/foreach_target.h>

#include "kinetic/upwind-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::kinetic::HWY_NAMESPACE {

template <bool Forced>
HWY_INLINE void upwind_blocks(const Upwind::Stencil& stencil, Upwind::Push push, int rows,
                              std::ptrdiff_t width, const Neighbourhood& f, double* out) {
    constexpr Constant<4> block;
    constexpr Constant<velocity::lanes> contiguous;
    for (std::ptrdiff_t r = 0; r < rows; r += block) {
        const std::ptrdiff_t at = r * width;
        double* const result = out + at;
        const Rows part{f[-1] + at, f[0] + at, f[1] + at, result};
        if (rows - r >= 5 * block) prefetch(part.right + 4 * block * width, block * width);
        if (rows - r >= block) {
            upwind_rows<Forced, false>(stencil, push, 1.0, {}, part,
                                       Arrangement{block, width, contiguous});
        } else {
            upwind_rows<Forced, false>(stencil, push, 1.0, {}, part,
                                       Arrangement{rows - r, width, contiguous});
        }
    }
}

void upwind_slab(const Upwind::Stencil& stencil, Upwind::Push push, int rows, std::ptrdiff_t width,
                 const Neighbourhood& f, double* out) {
    if (stencil.forced) {
        upwind_blocks<true>(stencil, push, rows, width, f, out);
    } else {
        upwind_blocks<false>(stencil, push, rows, width, f, out);
    }
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::kinetic {

HWY_EXPORT(upwind_slab);

Upwind::Upwind(const Axis& space, const velocity::Layout& layout, Diffusion diffusion)
    : dx_(space.width()), diffusion_(diffusion), layout_(layout) {
    stencil_.weights.resize(layout.width() / velocity::lanes);
}

void Upwind::prepare(double dt, const field::Field& field) {
    field_ = &field;
    stencil_.forced = field.largest[0] > 0;
    if (dt == dt_) return;
    dt_ = dt;
    const velocity::Nodes& nodes = layout_.nodes(0);
    for (int j = 0; j < nodes.axis.cells; ++j) {
        Weights& weights = stencil_.weights[nodes.position(j) / velocity::lanes];
        const int lane = nodes.position(j) % velocity::lanes;
        const double vx = nodes.axis.centre(j);
        weights.centre[lane] = 1 - std::abs(vx) * dt / dx_;
        const double moved = 1 - weights.centre[lane];  // the weights add up to exactly 1
        const double kept = diffusion_ == Diffusion::full ? 1 : std::abs(vx) / nodes.axis.reach();
        const double dropped = 0.5 * (1 - kept) * moved;
        weights.centre[lane] += 2 * dropped;
        weights.left[lane] = (vx > 0 ? moved : 0) - dropped;
        weights.right[lane] = (vx > 0 ? 0 : moved) - dropped;
        if (weights.left[lane] != 0)
            weights.first_from_left = std::min(weights.first_from_left, lane);
        if (weights.right[lane] != 0)
            weights.last_from_right = std::max(weights.last_from_right, lane);
        weights.has_below[lane] = j > 0 ? 1 : 0;
        weights.has_above[lane] = j + 1 < nodes.axis.cells ? 1 : 0;
    }
}

Upwind::Push Upwind::push(int cell) const {
    const double half_step = 0.5 * dt_ / layout_.nodes(0).spacing;
    const double force = field_->cells[cell][0];
    return {half_step * (field_->largest[0] + force), half_step * (field_->largest[0] - force)};
}

void Upwind::apply(const Neighbourhood& f, int cell, double* /*spare_row*/, double* out) const {
    HWY_DYNAMIC_DISPATCH(upwind_slab)
    (stencil_, stencil_.forced ? push(cell) : Push{}, layout_.rows(), layout_.width(), f, out);
    add_transverse_force(layout_, 1, *field_, cell, dt_, f[0], out);
}

void Upwind::face(const Neighbourhood& f, double* out) const {
    const double* vx = layout_.nodes(0).centre.data();
    for (std::ptrdiff_t k = 0; k < layout_.slab_size(); ++k)
        out[k] = f[vx[k % layout_.width()] > 0 ? -1 : 0][k];
}

}  // namespace parakin::kinetic
#endif
