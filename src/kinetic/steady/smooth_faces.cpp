#include "kinetic/steady/smooth_faces.hpp"

#include "kinetic/transport/central_weight.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kinetic/steady/smooth_faces.cpp"
#include <hwy/foreach_target.h>

#include "velocity/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::kinetic::HWY_NAMESPACE {
using namespace simd::HWY_NAMESPACE;

using Crossing = SmoothFaces::Crossing;
using Size = SmoothFaces::Size;

// The t of the limiter. The last term of the floor serves a vacuum.
HWY_INLINE Vec downwind_share(Vec here, Vec a, Vec b) {
    const Vec floor = hn::Mul(broadcast(limiter_floor), here);
    const Vec floor_squared = hn::MulAdd(floor, floor, broadcast(1e-290));
    const Vec upwind = hn::MulAdd(a, a, floor_squared);
    return hn::Div(upwind, hn::Add(upwind, hn::MulAdd(b, b, floor_squared)));
}

// Asks for what has left the nearer caches. Along y that is also the next cell's newest row of the
// stencil, which comes from memory.
template <int Axis>
HWY_INLINE void fetch_ahead(const FaceStencil& f, const Crossing& crossing, bool rises,
                            std::ptrdiff_t k, std::ptrdiff_t next_slab) {
    constexpr std::ptrdiff_t ahead = std::ptrdiff_t{16} * velocity::lanes;
    __builtin_prefetch((Axis == 0 ? f[1] : crossing.face) + k + ahead);
    if (Axis == 1) __builtin_prefetch(f[rises ? 0 : 1] + k + next_slab, 0, 2);
}

// Takes the upper face at the place k, and with a `rate` the flux through both faces.
template <int Axis>
HWY_INLINE void pass_face(const Crossing& crossing, std::ptrdiff_t k, Vec courant, Vec upper) {
    if (crossing.given != nullptr) upper = load(crossing.given + k);
    if (crossing.rate != nullptr)
        store(hn::MulAdd(courant, hn::Sub(load(crossing.face + k), upper),
                         Axis == 0 ? zero() : load(crossing.rate + k)),
              crossing.rate + k);
    store(upper, crossing.face + k);
}

// `Group` rows share their limiter. `sizes` starts at the cell below the face.
template <int Axis, int Group>
HWY_INLINE void find_faces(const velocity::Layout& layout, const FaceStencil f, const Size* sizes,
                           const Crossing crossing) {
    const std::ptrdiff_t width = layout.width(), next_slab = layout.slab_size() + velocity::lanes;
    const Size below = sizes[0], above = sizes[1];
    const double *nodes = layout.nodes(0).centre.data(), *vy = layout.vy_of_rows();
    const std::array upwards{f[-2], f[-1], f[0]}, downwards{f[1], f[0], f[-1]};
    for (int first = 0, rows = layout.rows(); first < rows; first += Group) {
        // Along y all lanes move alike, and read three of the four cells.
        const bool rises = Axis == 0 || vy[first] > 0;
        const std::array along = rises ? upwards : downwards;
        for (std::ptrdiff_t j = 0; j < width; j += stride()) {
            const Vec speed = Axis == 0 ? load(nodes + j) : broadcast(vy[first]);
            const auto up = hn::Gt(speed, zero());
            const Vec slope = hn::IfThenElse(up, broadcast(below.slope), broadcast(above.slope));
            const Vec courant = hn::Mul(speed, broadcast(below.inverse_width));
            const auto value = [&](int n, std::ptrdiff_t k) HWY_ATTR {
                if (Axis == 1) return load(along[n] + k);
                return hn::IfThenElse(up, load(upwards[n] + k), load(downwards[n] + k));
            };
            Vec share = zero();
#pragma GCC unroll 8
            for (int row = 0; row < Group; ++row) {
                const std::ptrdiff_t k = (first + row) * width + j;
                fetch_ahead<Axis>(f, crossing, rises, k, next_slab);
                const Vec here = value(1, k), a = hn::Sub(here, value(0, k)),
                          b = hn::Sub(value(2, k), here);
                if (row == 0) share = downwind_share(here, a, b);
                pass_face<Axis>(crossing, k, courant,
                                hn::MulAdd(slope, hn::MulAdd(share, hn::Sub(b, a), a), here));
            }
        }
    }
}

void cross_cell(const velocity::Layout& layout, const FaceStencil& f, int axis, const Size* sizes,
                const Crossing& crossing) {
    const auto with = [&](auto group) HWY_ATTR {
        if (axis == 0) return find_faces<0, group>(layout, f, sizes, crossing);
        find_faces<1, group>(layout, f, sizes, crossing);
    };
    if (layout.is_full() || layout.is_quartic()) return with(Constant<1>());
    const int sums = layout.rows() / layout.planes();
    if (sums == velocity::all_sums) return with(Constant<velocity::all_sums>());
    sums == 4 ? with(Constant<4>()) : with(Constant<2>());
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::kinetic {

HWY_EXPORT(cross_cell);

namespace {

// A scheme of order 1 is given only the two cells beside the face.
FaceStencil padded(FaceStencil f, int order) {
    if (order > 1) return f;
    f[-2] = f[-1];
    f[1] = f[0];
    return f;
}

}  // namespace

SmoothFaces::SmoothFaces(const grid::Grid& grid, const velocity::Layout& layout, int order)
    : Reconstruction(layout), order_(order) {
    for (int a = 0; a < grid.dimensions(); ++a) {
        const grid::SpaceAxis& axis = grid.axis(a);
        for (int i = -1; i <= axis.cells(); ++i) {
            const double width = axis.width(i);
            const double central = central_weight(axis.width(i - 1), width, axis.width(i + 1));
            const bool is_level =
                order == 1 || grid.is_beside_outflow(a, i, 0) || grid.is_beside_outflow(a, i, 1);
            sizes_[a].push_back({1 / width, is_level ? 0 : 2 * central});
        }
    }
}

void SmoothFaces::face(const FaceStencil& f, int axis, int i, double* out) const {
    cross(f, axis, i - 1, {out, nullptr, nullptr});
}

void SmoothFaces::cross(const FaceStencil& f, int axis, int i, const Crossing& crossing) const {
    HWY_DYNAMIC_DISPATCH(cross_cell)
    (layout(), padded(f, order_), axis, &sizes_[axis][i + 1], crossing);
}

}  // namespace parakin::kinetic
#endif
