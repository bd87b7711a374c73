#include "kinetic/transport/upwind.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kinetic/transport/upwind.cpp"
#include <hwy/foreach_target.h>

#include "kinetic/transport/upwind-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::kinetic::HWY_NAMESPACE {

template <Forcing Forced>
HWY_INLINE void upwind_blocks(const Upwind::Stencil& stencil, const ForceStep& force, Scales scales,
                              int rows, std::ptrdiff_t width, const std::array<const double*, 3>& f,
                              double* out) {
    constexpr Constant<4> block;
    constexpr Constant<velocity::lanes> contiguous;
    for (std::ptrdiff_t r = 0; r < rows; r += block) {
        const std::ptrdiff_t at = r * width;
        double* const result = out + at;
        const Rows part{f[0] + at, f[1] + at, f[2] + at, result};
        if (rows - r >= 5 * block) prefetch(part.right + 4 * block * width, block * width);
        if (rows - r >= block) {
            upwind_rows<Forced, false>(stencil, force, scales, {}, part,
                                       Arrangement{block, width, contiguous});
        } else {
            upwind_rows<Forced, false>(stencil, force, scales, {}, part,
                                       Arrangement{rows - r, width, contiguous});
        }
    }
}

// `narrowness` is the narrowest width over that of the cell.
void upwind_slab(const Upwind::Stencil& stencil, const ForceStep& force, double narrowness,
                 int rows, std::ptrdiff_t width, const std::array<const double*, 3>& f,
                 double* out) {
    with_forcing(stencil, [&](auto forcing) HWY_ATTR {
        upwind_blocks<decltype(forcing)::value>(stencil, force, {1, narrowness}, rows, width, f,
                                                out);
    });
}

// out −= Δt vy ∂y f, where `ratio` is Δt/Δy. The cell then becomes the one below.
void upwind_along_y(const velocity::Layout& layout, double ratio, const double* slab,
                    const Column column, double* out) {
    const std::ptrdiff_t width = layout.width();
    for (int row = 0; row < layout.rows(); ++row) {
        const double courant = ratio * layout.vy_of(row);
        const double* upwind = courant > 0 ? column.below : column.above[0];
        for (std::ptrdiff_t k = row * width; k < (row + 1) * width; k += stride()) {
            const Vec old = load(slab + k);
            store(hn::MulAdd(broadcast(std::abs(courant)), hn::Sub(load(upwind + k), old),
                             load(out + k)),
                  out + k);
            if (courant > 0) store(old, column.below + k);
        }
    }
}

void upwind_face(const velocity::Layout& layout, int axis, const FaceStencil& f, double* out) {
    const double *lower = f[-1], *upper = f[0];
    const std::ptrdiff_t width = layout.width();
    for (int row = 0; row < layout.rows(); ++row) {
        for (std::ptrdiff_t j = 0, k = row * width; j < width; j += stride(), k += stride()) {
            const auto moves_up = hn::Gt(speed_along(layout, axis, row, j), zero());
            store(hn::IfThenElse(moves_up, load(lower + k), load(upper + k)), out + k);
        }
    }
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::kinetic {

HWY_EXPORT(upwind_slab);
HWY_EXPORT(upwind_along_y);
HWY_EXPORT(upwind_face);

Upwind::Upwind(grid::Grid grid, const velocity::Layout& layout, ForceFlux flux, Diffusion diffusion)
    : Transport(layout),
      grid_(std::move(grid)),
      flux_(flux),
      diffusion_(diffusion),
      acceleration_(layout, 1, flux) {
    stencil_.weights.resize(layout.width() / velocity::lanes);
    const velocity::Nodes& nodes = layout.nodes(0);
    for (int j = 0; j < nodes.axis.cells; ++j) {
        Weights& weights = stencil_.weights[nodes.position(j) / velocity::lanes];
        const int lane = nodes.position(j) % velocity::lanes;
        for (int side = 0; side < 2; ++side) {
            const int direction = 2 * side - 1;
            if (j + direction < 0 || j + direction == nodes.axis.cells) continue;
            const VelocityFaces& outward = acceleration_.faces(0, direction);
            weights.place[side][lane] = outward.place[nodes.position(j)];
            weights.gives[side][lane] = outward.open[nodes.position(j)];
            weights.takes[side][lane] =
                acceleration_.faces(0, -direction).open[nodes.position(j + direction)];
        }
    }
}

void Upwind::prepare(double dt, const field::Field& field) {
    double room = 1;
    for (int a = 0; a < grid_.dimensions(); ++a)
        room -= layout().nodes(a).axis.reach() * dt / grid_.axis(a).narrowest();
    acceleration_.prepare(dt, field, room);
    stencil_.flux = field.largest[0] > 0 ? std::optional(flux_) : std::nullopt;
    if (dt == dt_) return;
    dt_ = dt;
    const velocity::Nodes& nodes = layout().nodes(0);
    const double reach = nodes.axis.reach();
    for (int j = 0; j < nodes.axis.cells; ++j) {
        Weights& weights = stencil_.weights[nodes.position(j) / velocity::lanes];
        const int lane = nodes.position(j) % velocity::lanes;
        const double vx = nodes.centre[nodes.position(j)];
        weights.centre[lane] = 1 - std::abs(vx) * dt / grid_.axis().narrowest();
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

ForceStep Upwind::force_step(int cell, const double* slab, double* spare) const {
    if (!stencil_.flux) return {};
    if (diffusion_ == Diffusion::least && flux_ == ForceFlux::conservative)
        return {.weights = FluxWeights::upwind(acceleration_.courant(0, cell))};
    return acceleration_.first_order_step(0, cell, slab, spare);
}

void Upwind::apply(const Batch& batch, double* spare) const {
    for (int i = 0; i < batch.count; ++i) {
        apply({batch.slab(i - 1), batch.slab(i), batch.slab(i + 1)}, batch.first + i,
              grid_.width(0, batch.index[0] + i), spare, batch.out[i]);
        if (grid_.dimensions() == 1) continue;
        HWY_DYNAMIC_DISPATCH(upwind_along_y)
        (layout(), dt_ / grid_.width(1, batch.index[1]), batch.slab(i), batch.columns[i],
         batch.out[i]);
    }
}

void Upwind::apply(const std::array<const double*, 3>& slabs, int cell, double width, double* spare,
                   double* out) const {
    HWY_DYNAMIC_DISPATCH(upwind_slab)
    (stencil_, force_step(cell, slabs[1], spare), grid_.axis().narrowest() / width, layout().rows(),
     layout().width(), slabs, out);
    acceleration_.add(1, cell, slabs[1], spare, out);
}

void Upwind::face(const FaceStencil& f, int axis, int /*i*/, double* out) const {
    HWY_DYNAMIC_DISPATCH(upwind_face)(layout(), axis, f, out);
}

}  // namespace parakin::kinetic
#endif
