#include "kinetic/transport/upwind.hpp"

#include <algorithm>
#include <cmath>

#include "core/stretch.hpp"
#include "kinetic/transport/stream_y.hpp"
#include "kinetic/transport/transverse.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kinetic/transport/upwind.cpp"
#include <hwy/foreach_target.h>

#include "kinetic/transport/upwind-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::kinetic::HWY_NAMESPACE {

template <Forcing Forced>
HWY_INLINE void upwind_blocks(const Upwind::Stencil& stencil, const Upwind::Kick& kick, int rows,
                              std::ptrdiff_t width, const Neighbourhood& f, double* out) {
    constexpr Constant<4> block;
    constexpr Constant<velocity::lanes> contiguous;
    for (std::ptrdiff_t r = 0; r < rows; r += block) {
        const std::ptrdiff_t at = r * width;
        double* const result = out + at;
        const Rows part{f[-1] + at, f[0] + at, f[1] + at, result};
        if (rows - r >= 5 * block) prefetch(part.right + 4 * block * width, block * width);
        if (rows - r >= block) {
            upwind_rows<Forced, false>(stencil, kick, 1.0, {}, part,
                                       Arrangement{block, width, contiguous});
        } else {
            upwind_rows<Forced, false>(stencil, kick, 1.0, {}, part,
                                       Arrangement{rows - r, width, contiguous});
        }
    }
}

void upwind_slab(const Upwind::Stencil& stencil, const Upwind::Kick& kick, int rows,
                 std::ptrdiff_t width, const Neighbourhood& f, double* out) {
    with_forcing(stencil, [&](auto forcing) HWY_ATTR {
        upwind_blocks<decltype(forcing)::value>(stencil, kick, rows, width, f, out);
    });
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::kinetic {

HWY_EXPORT(upwind_slab);

Upwind::Upwind(double dx, const velocity::Layout& layout, ForceFlux flux, Diffusion diffusion,
               double dy)
    : dx_(dx),
      dy_(dy),
      flux_(flux),
      diffusion_(diffusion),
      layout_(layout),
      crossings_{Crossings(layout.nodes(0), -1, Crossings::Values::weighted),
                 Crossings(layout.nodes(0), 1, Crossings::Values::weighted)} {
    stencil_.weights.resize(layout.width() / velocity::lanes);
    const velocity::Nodes& nodes = layout.nodes(0);
    for (int j = 0; j < nodes.axis.cells; ++j) {
        Weights& weights = stencil_.weights[nodes.position(j) / velocity::lanes];
        const int lane = nodes.position(j) % velocity::lanes;
        for (int side = 0; side < 2; ++side) {
            const int beyond = j + 2 * side - 1;
            if (beyond < 0 || beyond == nodes.axis.cells) continue;
            weights.place[side][lane] = crossings_[side].place[nodes.position(j)];
            weights.gives[side][lane] = crossings_[side].open[nodes.position(j)];
            weights.takes[side][lane] = crossings_[1 - side].open[nodes.position(beyond)];
        }
    }
}

void Upwind::prepare(double dt, const field::Field& field) {
    field_ = &field;
    stencil_.flux = field.largest[0] > 0 ? std::optional(flux_) : std::nullopt;
    if (dt == dt_) return;
    dt_ = dt;
    const velocity::Nodes& nodes = layout_.nodes(0);
    const double reach = nodes.axis.reach();
    // No node may give away more than the fluxes in space leave it.
    const double along_y = dy_ > 0 ? layout_.nodes(1).axis.reach() * dt / dy_ : 0;
    room_ = (1 - reach * dt / dx_ - along_y) * least_relative_width(nodes.axis);
    for (int j = 0; j < nodes.axis.cells; ++j) {
        Weights& weights = stencil_.weights[nodes.position(j) / velocity::lanes];
        const int lane = nodes.position(j) % velocity::lanes;
        const double vx = nodes.centre[nodes.position(j)];
        weights.centre[lane] = 1 - std::abs(vx) * dt / dx_;
        const double moved = 1 - weights.centre[lane];  // the weights add up to exactly 1
        const double kept = diffusion_ == Diffusion::full ? 1 : std::abs(vx) / reach;
        const double dropped = 0.5 * (1 - kept) * moved;
        weights.centre[lane] += 2 * dropped;
        weights.left[lane] = (vx > 0 ? moved : 0) - dropped;
        weights.right[lane] = (vx > 0 ? 0 : moved) - dropped;
        if (weights.left[lane] != 0)
            weights.first_from_left = std::min(weights.first_from_left, lane);
        if (weights.right[lane] != 0)
            weights.last_from_right = std::max(weights.last_from_right, lane);
    }
}

Upwind::Kick Upwind::kick(int cell, const double* slab, double* spare) const {
    const velocity::Nodes& nodes = layout_.nodes(0);
    const double half_step = 0.5 * dt_ / nodes.spacing;
    const double force = field_->cells[cell][0];
    if (flux_ == ForceFlux::rusanov)
        return {half_step * (field_->largest[0] + force), half_step * (field_->largest[0] - force)};

    const double courant = 2 * half_step * force;
    if (courant == 0 || diffusion_ == Diffusion::least) return {.push = Push::upwind(courant)};
    const double* marginal = layout_.reduce(slab, velocity::basic_sums, spare);
    return {.push = conservative_push(nodes, crossings_[courant > 0 ? 1 : 0], courant, marginal,
                                      marginal, {1, room_, true})};
}

void Upwind::apply(const Batch& batch, double* spare) const {
    for (int i = 0; i < batch.count; ++i) {
        apply(batch.around(i, 1), batch.first + i, spare, batch.out[i]);
        if (dy_ > 0) upwind_in_y(layout_, dt_ / dy_, batch.slab(i), batch.wakes[i], batch.out[i]);
    }
}

void Upwind::apply(const Neighbourhood& f, int cell, double* spare, double* out) const {
    const Kick along = stencil_.flux ? kick(cell, f[0], spare) : Kick{};
    HWY_DYNAMIC_DISPATCH(upwind_slab)(stencil_, along, layout_.rows(), layout_.width(), f, out);
    add_transverse_force(layout_, {1, flux_}, *field_, cell, dt_, f[0], out);
}

void Upwind::face(const Neighbourhood& f, int axis, double* out) const {
    if (axis == 1) return upwind_face_in_y(layout_, f, out);
    const double* vx = layout_.nodes(0).centre.data();
    for (std::ptrdiff_t k = 0; k < layout_.slab_size(); ++k)
        out[k] = f[vx[k % layout_.width()] > 0 ? -1 : 0][k];
}

}  // namespace parakin::kinetic
#endif
