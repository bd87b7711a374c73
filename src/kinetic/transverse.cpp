#include "parakin/kinetic/transverse.hpp"

#include <algorithm>
#include <cmath>

#include "parakin/velocity/combine.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kinetic/transverse.cpp"
#include <hwy/foreach_target.h>

#include "kinetic/limiter-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::kinetic::HWY_NAMESPACE {

// Passes the flux through every face along vy or vz. `courant` is E Δt/Δv, and `largest` that of
// Emax.
void push_rows(const velocity::Layout& layout, int axis, int order, double courant, double largest,
               const double* slab, double* out) {
    const int nz = layout.nodes(2).axis.cells;
    const int count = layout.nodes(axis).axis.cells;
    const std::ptrdiff_t width = layout.width();
    const std::ptrdiff_t next = axis == 1 ? nz * width : width;
    for (int row = 0; row < layout.rows(); ++row) {
        const int node = axis == 1 ? row / nz : row % nz;  // below the face
        if (node + 1 == count) continue;
        const std::ptrdiff_t before = node > 0 ? -next : 0;
        const std::ptrdiff_t beyond = node + 2 < count ? 2 * next : next;
        for (std::ptrdiff_t k = row * width; k < (row + 1) * width; k += stride()) {
            const Vec below = load(slab + k), above = load(slab + k + next);
            Vec flux;
            if (order == 1) {
                flux = hn::MulAdd(broadcast(0.5 * (courant + largest)), below,
                                  hn::Mul(broadcast(0.5 * (courant - largest)), above));
            } else {
                flux = hn::Mul(broadcast(courant),
                               courant > 0 ? face_value(load(slab + k + before), below, above)
                                           : face_value(load(slab + k + beyond), above, below));
            }
            store(hn::Sub(load(out + k), flux), out + k);
            store(hn::Add(load(out + k + next), flux), out + k + next);
        }
    }
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::kinetic {
namespace {

using namespace velocity;

// By parts, the first-order flux changes Σ w f at the rate Σ f (E w' + ½ Emax Δv w''), with central
// differences of the weight w. At order 2 the terms in Δv go.
void push_sums(const Layout& layout, int order, const field::Field& field, int cell, double dt,
               const double* slab, double* out) {
    const double ey = field.cells[cell][1];
    const double ez = field.cells[cell][2];
    const double hy = order == 1 ? layout.nodes(1).spacing : 0;
    const double hz = order == 1 ? layout.nodes(2).spacing : 0;
    const double dy = field.largest[1] * hy;
    const double dz = field.largest[2] * hz;
    const std::ptrdiff_t width = layout.width();
    const auto add = [&](Sum to, std::initializer_list<std::pair<double, Sum>> terms) {
        double* row = out + to * width;
        for (const auto& [rate, from] : terms) {
            if (rate != 0) combine(width, {dt * rate, slab + from * width}, {1, row}, row);
        }
    };
    add(sum_y, {{ey, sum_1}});
    add(sum_z, {{ez, sum_1}});
    add(sum_r2, {{2 * ey, sum_y}, {2 * ez, sum_z}, {dy + dz, sum_1}});
    if (layout.rows() < all_sums) return;
    add(sum_yy, {{2 * ey, sum_y}, {dy, sum_1}});
    add(sum_yz, {{ey, sum_z}, {ez, sum_y}});
    add(sum_y_r2, {{2 * ey, sum_yy},
                   {ey, sum_r2},
                   {ey * hy * hy, sum_1},
                   {2 * ez, sum_yz},
                   {3 * dy + dz, sum_y}});
    add(sum_z_r2, {{-2 * ez, sum_yy},
                   {3 * ez, sum_r2},
                   {ez * hz * hz, sum_1},
                   {2 * ey, sum_yz},
                   {3 * dz + dy, sum_z}});
}

}  // namespace

HWY_EXPORT(push_rows);

void add_transverse_force(const Layout& layout, int order, const field::Field& field, int cell,
                          double dt, const double* slab, double* out) {
    if (field.largest[1] == 0 && field.largest[2] == 0) return;
    if (!layout.is_full()) return push_sums(layout, order, field, cell, dt, slab, out);
    for (int axis = 1; axis < 3; ++axis) {
        if (field.largest[axis] == 0) continue;
        const double ratio = dt / layout.nodes(axis).spacing;
        HWY_DYNAMIC_DISPATCH(push_rows)
        (layout, axis, order, ratio * field.cells[cell][axis], ratio * field.largest[axis], slab,
         out);
    }
}

}  // namespace parakin::kinetic
#endif
