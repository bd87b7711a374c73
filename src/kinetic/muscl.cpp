#include "parakin/kinetic/muscl.hpp"

#include <cmath>

#include "parakin/kinetic/transverse.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kinetic/muscl.cpp"
#include <hwy/foreach_target.h>

#include "kinetic/limiter-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::kinetic::HWY_NAMESPACE {

// out = f − Δt vx ∂x f, where `ratio` is Δt/Δx.
void stream(const velocity::Layout& layout, double ratio, const Neighbourhood& neighbours,
            double* out) {
    const Neighbourhood f = neighbours;
    const std::ptrdiff_t width = layout.width();
    const std::ptrdiff_t size = layout.slab_size();
    const double* nodes = layout.nodes(0).centre.data();
    for (std::ptrdiff_t row = 0; row < size; row += width) {
        if (row + 17 * width <= size) prefetch(f[2] + row + 16 * width, width);
        for (std::ptrdiff_t j = 0; j < width; j += stride()) {
            const std::ptrdiff_t k = row + j;
            const Vec vx = load(nodes + j);
            const auto rightward = hn::Gt(vx, zero());
            const Vec left = load(f[-1] + k), here = load(f[0] + k), right = load(f[1] + k);
            const Vec far = hn::IfThenElse(rightward, load(f[-2] + k), load(f[2] + k));
            const Vec upwind = hn::IfThenElse(rightward, left, right);
            const Vec downwind = hn::IfThenElse(rightward, right, left);
            const Vec gain =
                hn::Sub(face_value(far, upwind, here), face_value(upwind, here, downwind));
            store(hn::MulAdd(hn::Mul(broadcast(ratio), hn::Abs(vx)), gain, here), out + k);
        }
    }
}

// out −= Δt E ∂vx f, where `courant` is E Δt/Δv.
void accelerate(const velocity::Layout& layout, double courant,
                const std::array<Buffer, 2>& has_neighbour, const double* slab, double* flux,
                double* out) {
    const int ahead = courant > 0 ? 1 : -1;
    const double* has_ahead = has_neighbour[courant > 0 ? 1 : 0].data();
    const double* has_behind = has_neighbour[courant > 0 ? 0 : 1].data();
    const std::ptrdiff_t width = layout.width();
    const auto step = [&](std::ptrdiff_t j, int shift) {
        return j + velocity::dealt_offset(j / velocity::lanes, shift, width / velocity::lanes);
    };
    for (int row = 0; row < layout.rows(); ++row, slab += width, out += width) {
        for (std::ptrdiff_t j = 0; j < width; j += stride()) {
            const Vec here = load(slab + j);
            const Vec slope =
                half_slope(load(slab + step(j, -ahead)), here, load(slab + step(j, ahead)));
            store(hn::Mul(load(has_ahead + j), hn::MulAdd(load(has_behind + j), slope, here)),
                  flux + j);
        }
        for (std::ptrdiff_t j = 0; j < width; j += stride()) {
            const Vec gain =
                hn::MulSub(load(has_behind + j), load(flux + step(j, -ahead)), load(flux + j));
            store(hn::MulAdd(broadcast(std::abs(courant)), gain, load(out + j)), out + j);
        }
    }
}

void reconstruct(const velocity::Layout& layout, const Neighbourhood& f, double* out) {
    for (std::ptrdiff_t k = 0; k < layout.slab_size(); k += stride()) {
        const auto rightward =
            hn::Gt(load(layout.nodes(0).centre.data() + k % layout.width()), zero());
        const Vec left = load(f[-1] + k), right = load(f[0] + k);
        store(hn::IfThenElse(rightward, face_value(load(f[-2] + k), left, right),
                             face_value(load(f[1] + k), right, left)),
              out + k);
    }
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::kinetic {

HWY_EXPORT(stream);
HWY_EXPORT(accelerate);
HWY_EXPORT(reconstruct);

Muscl::Muscl(const Axis& space, const velocity::Layout& layout)
    : dx_(space.width()),
      layout_(layout),
      has_neighbour_{Buffer(layout.width()), Buffer(layout.width())} {
    const velocity::Nodes& nodes = layout.nodes(0);
    for (int j = 1; j < nodes.axis.cells; ++j) {
        has_neighbour_[0][nodes.position(j)] = 1;
        has_neighbour_[1][nodes.position(j - 1)] = 1;
    }
}

void Muscl::prepare(double dt, const field::Field& field) {
    dt_ = dt;
    field_ = &field;
}

void Muscl::apply(const Neighbourhood& f, int cell, double* spare_row, double* out) const {
    HWY_DYNAMIC_DISPATCH(stream)(layout_, dt_ / dx_, f, out);
    if (const double force = field_->cells[cell][0]; force != 0) {
        HWY_DYNAMIC_DISPATCH(accelerate)
        (layout_, force * dt_ / layout_.nodes(0).spacing, has_neighbour_, f[0], spare_row, out);
    }
    add_transverse_force(layout_, 2, *field_, cell, dt_, f[0], out);
}

void Muscl::face(const Neighbourhood& f, double* out) const {
    HWY_DYNAMIC_DISPATCH(reconstruct)(layout_, f, out);
}

}  // namespace parakin::kinetic
#endif
