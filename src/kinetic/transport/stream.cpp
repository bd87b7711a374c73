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
    const Vec of_left = hn::IfThenElse(rightward, broadcast(1), broadcast(downwind_bound));
    const Vec of_right = hn::IfThenElse(rightward, broadcast(downwind_bound), broadcast(1));
    const auto face_of = [&](Vec left, Vec cell, Vec right) HWY_ATTR {
        return hn::MulAdd(sign, bounded_slope(left, cell, right, of_left, of_right), cell);
    };
    const auto value = [&](int i) HWY_ATTR { return load(batch.slab(i) + k); };
    const auto upwind = [&](Vec left, Vec right)
                            HWY_ATTR { return hn::IfThenElse(rightward, left, right); };
    const Vec before = value(-1);
    Vec here = value(0), next = value(1);
    Vec behind = upwind(before, here), source = upwind(here, next);
    Vec left = face_of(upwind(value(-2), before), behind, source);
#pragma GCC unroll 8
    for (int i = 0; i < cells; ++i) {
        const Vec far = value(i + 2), ahead = upwind(next, far);
        const Vec right = face_of(behind, source, ahead);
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

// Calls take(k, vx, face) with the value on the downwind face of f[0], in that cell's frame.
// `at_emitter` is for the cell's left face and its right one.
template <Framing Framed, class Take>
HWY_INLINE void leaving(const velocity::Layout& layout, const Neighbourhood& f,
                        std::array<bool, 2> at_emitter, Take take) {
    const double *left = f[-1], *here = f[0], *right = f[1];
    const Frame frame = frame_of<Framed>(layout, here);
    const std::ptrdiff_t width = layout.width();
    for (std::ptrdiff_t j = 0; j < width; j += stride()) {
        const Vec vx = load(layout.nodes(0).centre.data() + j);
        const Vec least_part = hn::IfThenElse(hn::Gt(vx, zero()), broadcast(at_emitter[1] ? 1 : 0),
                                              broadcast(at_emitter[0] ? 1 : 0));
        for (std::ptrdiff_t k = j; k < layout.slab_size(); k += framed_rows(Framed) * width) {
            const auto either = [&](const double* rightward, const double* leftward) HWY_ATTR {
                return [=, &vx](int row) HWY_ATTR {
                    return hn::IfThenElse(hn::Gt(vx, zero()), load(rightward + k + row * width),
                                          load(leftward + k + row * width));
                };
            };
            for_faces<Framed>(
                framed_rows(Framed), either(left, right),
                [=](int row) HWY_ATTR { return load(here + k + row * width); }, either(right, left),
                frame, least_part,
                [&](int row, Vec face) HWY_ATTR { take(k + row * width, vx, face); });
        }
    }
}

template <Framing Framed>
HWY_NOINLINE void store_leaving(const velocity::Layout& layout, const Neighbourhood& f,
                                std::array<bool, 2> at_emitter, double* out) {
    leaving<Framed>(layout, f, at_emitter,
                    [=](std::ptrdiff_t k, Vec /*vx*/, Vec face) HWY_ATTR { store(face, out + k); });
}

// As `stream_rows`, with the faces of three cells in turn in `spare`.
template <Framing Framed, Use Carried>
HWY_INLINE void stream_framed(const velocity::Layout& layout, double ratio, const Batch batch,
                              double* spare) {
    const std::ptrdiff_t width = layout.width(), size = layout.slab_size();
    const auto faces = [&](int i) { return spare + (i + 1) % framed_spare_slabs * size; };
    const auto at_emitter = [&](int face) {
        return (face == 0 && batch.at_emitter[0]) || (face == batch.count && batch.at_emitter[1]);
    };
    for (int last = -1; last <= batch.count; ++last) {
        store_leaving<Framed>(layout, batch.around(last, 1),
                              {at_emitter(last), at_emitter(last + 1)}, faces(last));
        const int i = last - 1;
        if (i < 0) continue;
        const double *left = faces(i - 1), *own = faces(i), *right = faces(i + 1);
        for (std::ptrdiff_t j = 0; j < width; j += stride()) {
            const Vec speed = hn::Mul(broadcast(ratio), load(layout.nodes(0).centre.data() + j));
            for (std::ptrdiff_t k = j; k < size; k += width) {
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

void stream_batch(const velocity::Layout& layout, Framing framing, std::array<double, 2> ratios,
                  const Batch& batch, Use use, double* spare) {
    with_use(use, [&](auto carried) HWY_ATTR {
        with_framing(framing, [&](auto framed) HWY_ATTR {
            constexpr Use its_use = decltype(carried)::value;
            if constexpr (framed == Framing::none) {
                if (batch.count != Batch::most / 2)
                    return stream_planes<its_use>(layout, ratios, batch, batch.count);
                stream_planes<its_use>(layout, ratios, batch, Constant<Batch::most / 2>());
            } else {
                stream_framed<framed, its_use>(layout, ratios[0], batch, spare);
            }
        });
    });
}

void reconstruct(const velocity::Layout& layout, Framing framing, const Neighbourhood& f,
                 double* out) {
    Neighbourhood of_left_cell;
    for (int offset = -1; offset <= 1; ++offset) of_left_cell[offset] = f[offset - 1];
    with_framing(framing, [&](auto framed) HWY_ATTR {
        store_leaving<framed>(layout, f, {f.at_emitter, false}, out);
        leaving<framed>(layout, of_left_cell, {false, f.at_emitter},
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

void stream(const velocity::Layout& layout, Framing framing, std::array<double, 2> ratios,
            const Batch& batch, Carry::Use use, double* spare) {
    HWY_DYNAMIC_DISPATCH(stream_batch)(layout, framing, ratios, batch, use, spare);
}

void face_in_x(const velocity::Layout& layout, Framing framing, const Neighbourhood& f,
               double* out) {
    HWY_DYNAMIC_DISPATCH(reconstruct)(layout, framing, f, out);
}

}  // namespace parakin::kinetic
#endif
