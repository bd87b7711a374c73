#include "kinetic/transport/stream_y.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kinetic/transport/stream_y.cpp"
#include <hwy/foreach_target.h>

#include "kinetic/transport/limiter-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::kinetic::HWY_NAMESPACE {

void lower_face(const velocity::Layout& layout, int order, const Neighbourhood& f, double* face) {
    const std::ptrdiff_t plane = layout.stored(2) * layout.width();
    for (std::ptrdiff_t y = 0, k = 0; y < layout.planes(); ++y) {
        const int from = layout.nodes(1).centre[y] > 0 ? -1 : 0, step = from < 0 ? 1 : -1;
        for (; k < (y + 1) * plane; k += stride()) {
            const Vec here = load(f[from] + k);
            store(order == 1 ? here
                             : face_value(load(f[from - step] + k), here, load(f[from + step] + k)),
                  face + k);
        }
    }
}

void climb(const velocity::Layout& layout, double ratio, const double* slab, const Wake wake,
           double* out) {
    const std::ptrdiff_t plane = layout.stored(2) * layout.width();
    for (std::ptrdiff_t y = 0, k = 0; y < layout.planes(); ++y) {
        const double speed = ratio * layout.nodes(1).centre[y];
        const double* from = speed > 0 ? slab : wake.above[0];
        for (; k < (y + 1) * plane; k += stride()) {
            const Vec upper = load(from + k);
            store(hn::MulAdd(broadcast(speed), hn::Sub(load(wake.face + k), upper), load(out + k)),
                  out + k);
            store(upper, wake.face + k);
        }
    }
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::kinetic {

HWY_EXPORT(lower_face);
HWY_EXPORT(climb);

void open_wake(const velocity::Layout& layout, int order, const Neighbourhood& f,
               const Wake& wake) {
    HWY_DYNAMIC_DISPATCH(lower_face)(layout, order, f, wake.face);
    if (order == 2) std::copy_n(f[-1], layout.slab_size(), wake.behind);
}

void upwind_in_y(const velocity::Layout& layout, double ratio, const double* slab, const Wake& wake,
                 double* out) {
    HWY_DYNAMIC_DISPATCH(climb)(layout, ratio, slab, wake, out);
}

}  // namespace parakin::kinetic
#endif
