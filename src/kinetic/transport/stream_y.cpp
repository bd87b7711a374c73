#include "kinetic/transport/stream_y.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kinetic/transport/stream_y.cpp"
#include <hwy/foreach_target.h>

#include "kinetic/transport/faces-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::kinetic::HWY_NAMESPACE {

template <Framing Framed>
HWY_INLINE void limit_planes(const velocity::Layout& layout, const Neighbourhood& f, double* out) {
    const std::ptrdiff_t width = layout.width();
    const std::array frames{frame_of<Framed>(layout, f[-1]), frame_of<Framed>(layout, f[0])};
    for (int first = 0; first < layout.rows(); first += framed_rows(Framed)) {
        const int from = layout.vy_of(first) > 0 ? -1 : 0, step = from < 0 ? 1 : -1;
        for (std::ptrdiff_t k = first * width; k < (first + 1) * width; k += stride()) {
            const auto rows_of = [&](int cell) {
                return [values = f[cell] + k, width](int row)
                           HWY_ATTR { return load(values + row * width); };
            };
            for_faces<Framed>(
                framed_rows(Framed), rows_of(from - step), rows_of(from), rows_of(from + step),
                frames[from + 1], broadcast(f.at_emitter ? 1 : 0),
                [&](int row, Vec face) HWY_ATTR { store(face, out + k + row * width); });
        }
    }
}

void limit_in_y(const velocity::Layout& layout, Framing framing, const Neighbourhood& f,
                double* out) {
    if (framing == Framing::none) return limit_planes<Framing::none>(layout, f, out);
    limit_planes<Framing::powers_of_vz>(layout, f, out);
}

// Adds what passes the cell's two faces, and leaves the upper one to the next cell. Its values are
// those of `rising` in the rows with vy > 0, and of `falling` in the others.
void climb(const velocity::Layout& layout, double ratio, const double* rising,
           const double* falling, double* lower, double* out) {
    const std::ptrdiff_t plane = layout.stored(2) * layout.width();
    for (std::ptrdiff_t y = 0, k = 0; y < layout.planes(); ++y) {
        const double speed = ratio * layout.nodes(1).centre[y];
        const double* from = speed > 0 ? rising : falling;
        for (; k < (y + 1) * plane; k += stride()) {
            const Vec upper = load(from + k);
            store(hn::MulAdd(broadcast(speed), hn::Sub(load(lower + k), upper), load(out + k)),
                  out + k);
            store(upper, lower + k);
        }
    }
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::kinetic {

HWY_EXPORT(limit_in_y);
HWY_EXPORT(climb);

void upwind_face_in_y(const velocity::Layout& layout, const Neighbourhood& f, double* out) {
    const std::ptrdiff_t plane = layout.stored(2) * layout.width();
    for (int y = 0; y < layout.planes(); ++y)
        std::copy_n(f[layout.nodes(1).centre[y] > 0 ? -1 : 0] + y * plane, plane, out + y * plane);
}

void limited_face_in_y(const velocity::Layout& layout, Framing framing, const Neighbourhood& f,
                       double* out) {
    HWY_DYNAMIC_DISPATCH(limit_in_y)(layout, framing, f, out);
}

void upwind_in_y(const velocity::Layout& layout, double ratio, const double* slab, const Wake& wake,
                 double* out) {
    HWY_DYNAMIC_DISPATCH(climb)(layout, ratio, slab, wake.above[0], wake.face, out);
}

void limited_in_y(const velocity::Layout& layout, Framing framing, double ratio, const double* slab,
                  const Wake& wake, double* spare, double* out) {
    Neighbourhood of_upper_face;
    of_upper_face[-2] = wake.behind;
    of_upper_face[-1] = slab;
    of_upper_face[0] = wake.above[0];
    of_upper_face[1] = wake.above[1];
    of_upper_face.at_emitter = wake.at_emitter;
    limited_face_in_y(layout, framing, of_upper_face, spare);
    HWY_DYNAMIC_DISPATCH(climb)(layout, ratio, spare, spare, wake.face, out);
    std::copy_n(slab, layout.slab_size(), wake.behind);
}

}  // namespace parakin::kinetic
#endif
