#include "kinetic/cut/cut_faces.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kinetic/cut/cut_faces.cpp"
#include <hwy/foreach_target.h>

#include "velocity/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::kinetic::HWY_NAMESPACE {
using namespace simd::HWY_NAMESPACE;

// Calls body(k, v · vector) for each vector of a slab.
template <class Body>
HWY_INLINE void for_speeds(const velocity::Layout& layout, grid::Point vector, Body body) {
    const std::ptrdiff_t width = layout.width();
    const double *vx = layout.nodes(0).centre.data(), *vy = layout.vy_of_rows();
    for (int row = 0, rows = layout.rows(); row < rows; ++row) {
        const Vec of_y = broadcast(vector.y * vy[row]);
        for (std::ptrdiff_t j = 0; j < width; j += stride())
            body(row * width + j, hn::MulAdd(broadcast(vector.x), load(vx + j), of_y));
    }
}

HWY_INLINE Vec value_of(const PlaneAt& plane, std::ptrdiff_t k) {
    return hn::MulAdd(
        broadcast(plane.offset.x), load(plane.gradient[0] + k),
        hn::MulAdd(broadcast(plane.offset.y), load(plane.gradient[1] + k), load(plane.f + k)));
}

// The `Group` rows that are sums at one node share their factor, so that they stay the sums of one
// f. Only the rows of the mass and of the energy have a say in it.
template <int Group>
HWY_INLINE void fit_rows(const velocity::Layout& layout, const double* f,
                         std::span<const Neighbour> neighbours, grid::Point reach,
                         std::array<double*, 2> gradient) {
    const std::ptrdiff_t width = layout.width(), size = layout.slab_size();
    for (std::ptrdiff_t first = 0; first < size; first += Group * width) {
        for (std::ptrdiff_t j = first; j < first + width; j += stride()) {
            Vec excess = broadcast(1);
            for (int row = 0; row < Group; ++row) {
                const std::ptrdiff_t k = j + row * width;
                const Vec own = load(f + k);
                Vec along_x = zero(), along_y = zero();
                for (const auto& [slab, weight] : neighbours) {
                    const Vec rise = hn::Sub(load(slab + k), own);
                    along_x = hn::MulAdd(broadcast(weight.x), rise, along_x);
                    along_y = hn::MulAdd(broadcast(weight.y), rise, along_y);
                }
                store(along_x, gradient[0] + k);
                store(along_y, gradient[1] + k);
                if (Group == 4 && row % 2 == 1) continue;
                const Vec x = hn::Mul(broadcast(reach.x), along_x),
                          y = hn::Mul(broadcast(reach.y), along_y);
                excess = hn::Add(excess, hn::Div(hn::MulAdd(x, x, hn::Mul(y, y)),
                                                 hn::MulAdd(own, own, broadcast(1e-290))));
            }
            const Vec factor = hn::Div(broadcast(1), excess);
            for (std::ptrdiff_t k = j; k < j + Group * width; k += width) {
                for (double* slope : gradient) store(hn::Mul(factor, load(slope + k)), slope + k);
            }
        }
    }
}

void fit_slab(const velocity::Layout& layout, const double* f,
              std::span<const Neighbour> neighbours, grid::Point reach,
              std::array<double*, 2> gradient) {
    if (layout.is_full()) return fit_rows<1>(layout, f, neighbours, reach, gradient);
    if (layout.stored(2) == 2) return fit_rows<2>(layout, f, neighbours, reach, gradient);
    fit_rows<4>(layout, f, neighbours, reach, gradient);
}

void send_slab(const velocity::Layout& layout, const PlaneAt plane, grid::Point outward,
               double* face) {
    for_speeds(layout, outward, [&](std::ptrdiff_t k, Vec speed) HWY_ATTR {
        store(hn::IfThenElse(hn::Gt(speed, zero()), value_of(plane, k), load(face + k)), face + k);
    });
}

void add_face(const velocity::Layout& layout, const double* face, grid::Point area, double* rate) {
    for_speeds(layout, area, [&](std::ptrdiff_t k, Vec inflow) HWY_ATTR {
        store(hn::MulAdd(inflow, load(face + k), load(rate + k)), rate + k);
    });
}

void add_planes(const velocity::Layout& layout, const PlaneAt own, const PlaneAt beyond,
                grid::Point area, double* rate) {
    for_speeds(layout, area, [&](std::ptrdiff_t k, Vec inflow) HWY_ATTR {
        const Vec face =
            hn::IfThenElse(hn::Gt(inflow, zero()), value_of(beyond, k), value_of(own, k));
        store(hn::MulAdd(inflow, face, load(rate + k)), rate + k);
    });
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::kinetic {

HWY_EXPORT(fit_slab);
HWY_EXPORT(send_slab);
HWY_EXPORT(add_face);
HWY_EXPORT(add_planes);

void fit_plane(const velocity::Layout& layout, const double* f,
               std::span<const Neighbour> neighbours, grid::Point reach,
               std::array<double*, 2> gradient) {
    HWY_DYNAMIC_DISPATCH(fit_slab)(layout, f, neighbours, reach, gradient);
}

void send_through(const velocity::Layout& layout, const PlaneAt& plane, grid::Point outward,
                  double* face) {
    HWY_DYNAMIC_DISPATCH(send_slab)(layout, plane, outward, face);
}

void add_inflow(const velocity::Layout& layout, const double* face, grid::Point area,
                double* rate) {
    HWY_DYNAMIC_DISPATCH(add_face)(layout, face, area, rate);
}

void add_exchange(const velocity::Layout& layout, const PlaneAt& own, const PlaneAt& beyond,
                  grid::Point area, double* rate) {
    HWY_DYNAMIC_DISPATCH(add_planes)(layout, own, beyond, area, rate);
}

}  // namespace parakin::kinetic
#endif
