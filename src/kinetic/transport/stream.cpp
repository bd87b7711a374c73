#include "kinetic/transport/stream.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kinetic/transport/stream.cpp"
#include <hwy/foreach_target.h>

#include "kinetic/transport/faces-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::kinetic::HWY_NAMESPACE {

using Use = Carry::Use;

template <class Body>
HWY_INLINE void with_use(Use use, Body body) {
    if (use == Use::fill) return body(std::integral_constant<Use, Use::fill>());
    if (use == Use::add) return body(std::integral_constant<Use, Use::add>());
    body(std::integral_constant<Use, Use::none>());
}

// Stores f* at the place k of cell i, with the carry.
template <Use Carried>
HWY_INLINE void deliver(const Batch& batch, int i, std::ptrdiff_t k, Vec old, Vec moved) {
    const Vec of_old = broadcast(batch.carry.of_old);
    if (Carried == Use::fill) {
        store(hn::MulAdd(of_old, old, hn::Mul(broadcast(batch.carry.of_new), moved)),
              batch.carried[i] + k);
    } else if (Carried == Use::add) {
        moved = hn::Add(moved, hn::MulAdd(of_old, old, load(batch.carried[i] + k)));
    }
    store(moved, batch.out[i] + k);
}

// What a plane of one vy adds along y: nothing in 1D.
struct Level {
    HWY_INLINE void fetch(int /*cell*/, std::ptrdiff_t /*k*/) const {}
    HWY_INLINE Vec operator()(int /*cell*/, std::ptrdiff_t /*k*/, Vec /*old*/, Vec moved) const {
        return moved;
    }
};

template <bool Rising>
struct Climbing {
    const Batch& batch;
    double speed;

    HWY_INLINE void fetch(int cell, std::ptrdiff_t k) const {
        const Wake& wake = batch.wakes[cell];
        __builtin_prefetch(wake.above[0] + k);
        __builtin_prefetch((Rising ? wake.behind : wake.above[1]) + k);
        __builtin_prefetch(wake.face + k);
    }
    HWY_INLINE Vec operator()(int cell, std::ptrdiff_t k, Vec old, Vec moved) const {
        const Wake& wake = batch.wakes[cell];
        const Vec next = load(wake.above[0] + k);
        const Vec upper = Rising ? face_value(load(wake.behind + k), old, next)
                                 : face_value(load(wake.above[1] + k), next, old);
        moved = hn::MulAdd(broadcast(speed), hn::Sub(load(wake.face + k), upper), moved);
        store(upper, wake.face + k);
        if (Rising) store(old, wake.behind + k);
        return moved;
    }
};

// One vector of nodes, at the place k, goes through the cells with its last values in registers.
// Here all its lanes move in one direction, and it follows them.
template <Use Carried, int Direction, class Count, class AlongY>
HWY_INLINE void stream_one_way(const Batch& batch, Count count, std::ptrdiff_t k, Vec speed,
                               AlongY along_y) {
    const auto cells = static_cast<int>(count);
    const auto cell = [=](int n) { return Direction > 0 ? n : cells - 1 - n; };
    const auto value = [&](int n) HWY_ATTR { return load(batch.slab(cell(n)) + k); };
    Vec behind = value(-1), here = value(0);
    Vec entering = face_value(value(-2), behind, here);
#pragma GCC unroll 8
    for (int n = 0; n < cells; ++n) {
        const Vec ahead = value(n + 1);
        const Vec leaving = face_value(behind, here, ahead);
        deliver<Carried>(
            batch, cell(n), k, here,
            along_y(cell(n), k, here, hn::MulAdd(speed, hn::Sub(entering, leaving), here)));
        entering = leaving;
        behind = here;
        here = ahead;
    }
}

// The same for lanes of both directions, with the same bits. Each lane reads the cells that are
// upwind of the faces, so that one slope serves a face.
template <Use Carried, class Count, class AlongY>
HWY_INLINE void stream_both_ways(const Batch& batch, Count count, std::ptrdiff_t k, Vec speed,
                                 AlongY along_y) {
    const auto cells = static_cast<int>(count);
    const auto rightward = hn::Gt(speed, zero());
    const Vec sign = hn::IfThenElse(rightward, broadcast(1), broadcast(-1));
    const auto value = [&](int i) HWY_ATTR { return load(batch.slab(i) + k); };
    const auto upwind = [&](Vec left, Vec right)
                            HWY_ATTR { return hn::IfThenElse(rightward, left, right); };
    const Vec before = value(-1);
    Vec here = value(0), next = value(1);
    Vec behind = upwind(before, here), source = upwind(here, next);
    Vec left = hn::MulAdd(sign, half_slope(upwind(value(-2), before), behind, source), behind);
#pragma GCC unroll 8
    for (int i = 0; i < cells; ++i) {
        const Vec far = value(i + 2), ahead = upwind(next, far);
        const Vec right = hn::MulAdd(sign, half_slope(behind, source, ahead), source);
        deliver<Carried>(batch, i, k, here,
                         along_y(i, k, here, hn::MulAdd(speed, hn::Sub(left, right), here)));
        left = right;
        here = next;
        next = far;
        behind = source;
        source = ahead;
    }
}

template <Use Carried, class Count, class AlongY>
HWY_INLINE void stream_rows(const velocity::Layout& layout, Range rows, double ratio,
                            const Batch& batch, Count count, AlongY along_y) {
    constexpr std::ptrdiff_t ahead = std::ptrdiff_t{8} * velocity::lanes;
    const std::ptrdiff_t width = layout.width(), size = layout.slab_size();
    const std::ptrdiff_t fetched = layout.keeps_vy() ? size - ahead : 0;
    const double* nodes = layout.nodes(0).centre.data();
    for (std::ptrdiff_t k = rows.begin * width, j = 0; k < rows.end * width; k += stride()) {
        for (int i = 0; k % velocity::lanes == 0 && k < fetched && i < count; ++i) {
            __builtin_prefetch(batch.slab(i + 2) + k + ahead);
            if (Carried != Use::none) __builtin_prefetch(batch.carried[i] + k + ahead);
            along_y.fetch(i, k + ahead);
        }
        const Vec speed = hn::Mul(broadcast(ratio), load(nodes + j));
        if (hn::AllTrue(Tag(), hn::Ge(speed, zero()))) {
            stream_one_way<Carried, 1>(batch, count, k, speed, along_y);
        } else if (hn::AllTrue(Tag(), hn::Le(speed, zero()))) {
            stream_one_way<Carried, -1>(batch, count, k, hn::Neg(speed), along_y);
        } else {
            stream_both_ways<Carried>(batch, count, k, speed, along_y);
        }
        j = j + stride() == width ? 0 : j + stride();
    }
}

// No store can change this copy of the batch.
template <Use Carried, class Count>
HWY_INLINE void stream_planes(const velocity::Layout& layout, std::array<double, 2> ratios,
                              const Batch batch, Count count) {
    if (ratios[1] == 0)
        return stream_rows<Carried>(layout, {0, layout.rows()}, ratios[0], batch, count, Level());
    for (int y = 0, depth = layout.stored(2); y < layout.planes(); ++y) {
        const Range rows{y * depth, (y + 1) * depth};
        const double speed = ratios[1] * layout.nodes(1).centre[y];
        if (speed > 0) {
            stream_rows<Carried>(layout, rows, ratios[0], batch, count,
                                 Climbing<true>{batch, speed});
        } else {
            stream_rows<Carried>(layout, rows, ratios[0], batch, count,
                                 Climbing<false>{batch, speed});
        }
    }
}

// Calls take(k, vx, face) with the value on the downwind face of `here`, in that cell's frame.
template <int Sums, class Take>
HWY_INLINE void leaving(const velocity::Layout& layout, bool guarded, const double* left,
                        const double* here, const double* right, Take take) {
    const Frame frame = Sums > 0 ? frame_of(layout, here) : Frame{};
    const std::ptrdiff_t width = layout.width();
    for (std::ptrdiff_t j = 0; j < width; j += stride()) {
        const Vec vx = load(layout.nodes(0).centre.data() + j);
        const auto either = [&](const double* rightward, const double* leftward) HWY_ATTR {
            return [=](int row) HWY_ATTR {
                return hn::IfThenElse(hn::Gt(vx, zero()), load(rightward + row * width + j),
                                      load(leftward + row * width + j));
            };
        };
        for_faces<Sums>(
            layout.rows(), either(left, right),
            [=](int row) HWY_ATTR { return load(here + row * width + j); }, either(right, left),
            broadcast(frame.y), broadcast(frame.z), guarded,
            [&](int row, Vec face) HWY_ATTR { take(row * width + j, vx, face); });
    }
}

template <int Sums>
HWY_NOINLINE void store_leaving(const velocity::Layout& layout, bool guarded, const double* left,
                                const double* here, const double* right, double* out) {
    leaving<Sums>(layout, guarded, left, here, right,
                  [=](std::ptrdiff_t k, Vec /*vx*/, Vec face) HWY_ATTR { store(face, out + k); });
}

// As `stream_rows`, with the faces of three cells in turn in `spare`.
template <int Sums, Use Carried>
HWY_INLINE void stream_framed(const velocity::Layout& layout, bool guarded, double ratio,
                              const Batch batch, double* spare) {
    const std::ptrdiff_t width = layout.width();
    const auto faces = [&](int i) { return spare + (i + 1) % framed_spare_slabs * Sums * width; };
    for (int last = -1; last <= batch.count; ++last) {
        store_leaving<Sums>(layout, guarded, batch.slab(last - 1), batch.slab(last),
                            batch.slab(last + 1), faces(last));
        const int i = last - 1;
        if (i < 0) continue;
        const double *left = faces(i - 1), *own = faces(i), *right = faces(i + 1);
        for (std::ptrdiff_t j = 0; j < width; j += stride()) {
            const Vec speed = hn::Mul(broadcast(ratio), load(layout.nodes(0).centre.data() + j));
            for (std::ptrdiff_t k = j; k < Sums * width; k += width) {
                const Vec entering =
                    hn::IfThenElse(hn::Gt(speed, zero()), load(left + k), load(right + k));
                const Vec here = load(batch.slab(i) + k);
                deliver<Carried>(
                    batch, i, k, here,
                    hn::MulAdd(hn::Abs(speed), hn::Sub(entering, load(own + k)), here));
            }
        }
    }
}

void stream_batch(const velocity::Layout& layout, Limiting limiting, std::array<double, 2> ratios,
                  const Batch& batch, Use use, double* spare) {
    with_use(use, [&](auto carried) HWY_ATTR {
        with_sums(limiting.framed_sums, [&](auto sums) HWY_ATTR {
            constexpr Use its_use = decltype(carried)::value;
            if constexpr (sums == 0) {
                if (batch.count != Batch::most / 2)
                    return stream_planes<its_use>(layout, ratios, batch, batch.count);
                stream_planes<its_use>(layout, ratios, batch, Constant<Batch::most / 2>());
            } else {
                stream_framed<sums, its_use>(layout, limiting.guarded, ratios[0], batch, spare);
            }
        });
    });
}

void reconstruct(const velocity::Layout& layout, Limiting limiting, const Neighbourhood& f,
                 double* out) {
    with_sums(limiting.framed_sums, [&](auto sums) HWY_ATTR {
        store_leaving<sums>(layout, limiting.guarded, f[-1], f[0], f[1], out);
        leaving<sums>(layout, limiting.guarded, f[-2], f[-1], f[0],
                      [=](std::ptrdiff_t k, Vec vx, Vec face) HWY_ATTR {
                          store(hn::IfThenElse(hn::Gt(vx, zero()), face, load(out + k)), out + k);
                      });
    });
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::kinetic {

HWY_EXPORT(stream_batch);
HWY_EXPORT(reconstruct);

void stream(const velocity::Layout& layout, Limiting limiting, std::array<double, 2> ratios,
            const Batch& batch, Carry::Use use, double* spare) {
    HWY_DYNAMIC_DISPATCH(stream_batch)(layout, limiting, ratios, batch, use, spare);
}

void face_in_x(const velocity::Layout& layout, Limiting limiting, const Neighbourhood& f,
               double* out) {
    HWY_DYNAMIC_DISPATCH(reconstruct)(layout, limiting, f, out);
}

}  // namespace parakin::kinetic
#endif
