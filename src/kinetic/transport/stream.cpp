#include "kinetic/transport/stream.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kinetic/transport/stream.cpp"
#include <hwy/foreach_target.h>

#include "kinetic/transport/faces-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::kinetic::HWY_NAMESPACE {

using Use = Carry::Use;

// Where the lanes of a vector move along an axis. Along y they are all alike, and in 1D there is no
// such axis.
enum class Heading { none, up, down, both };

// All that the kernel reads of `Count` cells, as one value that no store to a slab can change.
template <int Count>
struct Cells {
    Cells(const Streaming& step, const Batch& batch, int from)
        : left_face(batch.left_face),
          left_cell(batch.left_cell),
          right_face(from + Count == batch.count ? batch.right_face : nullptr),
          carry(batch.carry) {
        const auto [along_x, along_y] = step.scales;
        for (int i = 0; i < Count + 2; ++i) slabs[i] = batch.slab(from + i);
        for (int i = 0; i <= Count; ++i) centrals_x[i] = along_x[from + i].central;
        for (int i = 0; i < Count; ++i) {
            ratios_x[i] = step.dt * along_x[from + i].inverse_width;
            out[i] = batch.out[from + i];
            carried[i] = batch.carried[from + i];
            columns[i] = batch.columns[from + i];
        }
        if (along_y == nullptr) return;
        ratio_y = step.dt * along_y[0].inverse_width;
        centrals_y = {along_y[0].central, along_y[1].central};
    }

    std::array<const double*, Count + 2> slabs;
    double* left_face;
    double* left_cell;
    const double* right_face;
    std::array<double*, Count> out, carried;
    std::array<Column, Count> columns;
    Carry carry;
    std::array<double, Count> ratios_x;  // Δt/Δx
    std::array<double, Count + 1> centrals_x;
    double ratio_y = 0;
    std::array<double, 2> centrals_y{};  // of these cells, and of those above
};

// What f* is before the fluxes: f, and in the second stage the carry too.
HWY_INLINE Vec start_of(Use use, const Carry& carry, const double* carried, Vec old) {
    return use == Use::add ? hn::MulAdd(broadcast(carry.of_old), old, load(carried)) : old;
}

// Stores f*, and in the first stage the carry.
HWY_INLINE void deliver(Use use, const Carry& carry, Vec old, Vec moved, double* out,
                        double* carried) {
    store(moved, out);
    if (use != Use::fill) return;
    store(hn::MulAdd(broadcast(carry.of_old), old, hn::Mul(broadcast(carry.of_new), moved)),
          carried);
}

// The lower face of a cell less its upper one along y. The upper one is left for the cell above.
template <int Count, Heading AlongY>
HWY_INLINE Vec difference_along_y(const Cells<Count>& cells, int i, std::ptrdiff_t k, Vec old) {
    const Column& column = cells.columns[i];
    const Vec next = load(column.above[0] + k);
    Vec upper = AlongY == Heading::up
                    ? upper_face(load(column.below + k), old, next, cells.centrals_y[0])
                    : lower_face(old, next, load(column.above[1] + k), cells.centrals_y[1]);
    if (Count == 1 && column.upper_face != nullptr) upper = load(column.upper_face + k);
    const Vec difference = hn::Sub(load(column.lower_face + k), upper);
    store(upper, column.lower_face + k);
    if (AlongY == Heading::up) store(old, column.below + k);
    return difference;
}

// One vector of nodes, at the place k, goes through the cells with its last values in registers.
// Each lane reads the cells that are upwind of the faces, so that one slope serves a face.
template <int Count, Use Carried, Heading AlongX, Heading AlongY>
HWY_INLINE void stream_vector(const Cells<Count>& cells, std::ptrdiff_t k, Vec vx, Vec courant_y) {
    const auto rightward = hn::Gt(vx, zero());
    const auto upwind = [&](Vec left, Vec right) HWY_ATTR {
        if (AlongX == Heading::both) return hn::IfThenElse(rightward, left, right);
        return AlongX == Heading::up ? left : right;
    };
    const Vec sign = upwind(broadcast(1), broadcast(-1));
    const Vec left_bound = upwind(broadcast(1), broadcast(downwind_bound));
    const Vec right_bound = upwind(broadcast(downwind_bound), broadcast(1));
    const auto value = [&](int i) HWY_ATTR { return load(cells.slabs[i] + k); };

    Vec here = value(0), next = value(1), left = load(cells.left_face + k);
    Vec source = upwind(here, next),
        rise = hn::Sub(source, upwind(load(cells.left_cell + k), here));
#pragma GCC unroll 4
    for (int i = 0; i < Count; ++i) {
        const Vec far = value(i + 2), onward = upwind(next, far);
        const Vec next_rise = hn::Sub(onward, source);
        const Vec central =
            upwind(broadcast(cells.centrals_x[i]), broadcast(cells.centrals_x[i + 1]));
        const Vec slope = bounded_slope(rise, next_rise, left_bound, right_bound, central);
        Vec right = hn::MulAdd(sign, slope, source);
        if (i == Count - 1 && cells.right_face != nullptr) right = load(cells.right_face + k);

        double* carried = Carried == Use::none ? nullptr : cells.carried[i] + k;
        Vec moved = hn::MulAdd(hn::Mul(broadcast(cells.ratios_x[i]), vx), hn::Sub(left, right),
                               start_of(Carried, cells.carry, carried, here));
        if (AlongY != Heading::none)
            moved =
                hn::MulAdd(courant_y, difference_along_y<Count, AlongY>(cells, i, k, here), moved);
        deliver(Carried, cells.carry, here, moved, cells.out[i] + k, carried);
        if (i == Count - 1 && AlongX != Heading::down) store(here, cells.left_cell + k);
        left = right;
        here = next;
        next = far;
        source = onward;
        rise = next_rise;
    }
    store(left, cells.left_face + k);
}

// Asks for the values that no cell has read yet, which come from memory.
template <int Count, Use Carried, Heading AlongY>
HWY_INLINE void fetch_ahead(const Cells<Count>& cells, std::ptrdiff_t k) {
    constexpr std::ptrdiff_t ahead = std::ptrdiff_t{8} * velocity::lanes;
    for (int i = 0; i < Count; ++i) {
        const std::array above = cells.columns[i].above;
        const double* fresh =
            AlongY == Heading::none ? cells.slabs[i + 2] : above[AlongY == Heading::up ? 0 : 1];
        __builtin_prefetch(fresh + k + ahead);
        if (Carried != Use::none) __builtin_prefetch(cells.carried[i] + k + ahead);
    }
}

template <int Count, Use Carried, Heading AlongY>
HWY_INLINE void stream_rows(const velocity::Layout& layout, Range rows, const Cells<Count>& cells) {
    const std::ptrdiff_t width = layout.width();
    const double *nodes = layout.nodes(0).centre.data(), *vy = layout.vy_of_rows() + rows.begin;
    const bool fetches = layout.keeps_vy();  // smaller slabs stay in the cache
    for (std::ptrdiff_t k = rows.begin * width, j = 0; k < rows.end * width; k += velocity::lanes) {
        if (fetches) fetch_ahead<Count, Carried, AlongY>(cells, k);
        const Vec courant_y = broadcast(AlongY == Heading::none ? 0 : cells.ratio_y * *vy);
        for (std::ptrdiff_t lane = 0; lane < velocity::lanes; lane += stride()) {
            const Vec vx = load(nodes + j + lane);
            // A vector of all lanes nearly always holds both directions.
            const bool is_short = stride() < velocity::lanes;
            if (is_short && hn::AllTrue(Tag(), hn::Gt(vx, zero()))) {
                stream_vector<Count, Carried, Heading::up, AlongY>(cells, k + lane, vx, courant_y);
            } else if (stride() == 1 || (is_short && hn::AllFalse(Tag(), hn::Gt(vx, zero())))) {
                stream_vector<Count, Carried, Heading::down, AlongY>(cells, k + lane, vx,
                                                                     courant_y);
            } else {
                stream_vector<Count, Carried, Heading::both, AlongY>(cells, k + lane, vx,
                                                                     courant_y);
            }
        }
        j += velocity::lanes;
        if (j < width) continue;
        j = 0;
        ++vy;
    }
}

// Takes `Count` cells of the batch, from its cell `from` on.
template <int Count, Use Carried>
HWY_NOINLINE void stream_cells(const Streaming& step, const Batch& batch, int from) {
    const Cells<Count> cells(step, batch, from);
    const velocity::Layout& layout = step.layout;
    if (step.scales[1] == nullptr)
        return stream_rows<Count, Carried, Heading::none>(layout, {0, layout.rows()}, cells);
    const int rising = layout.first_rising_row();
    stream_rows<Count, Carried, Heading::down>(layout, {0, rising}, cells);
    stream_rows<Count, Carried, Heading::up>(layout, {rising, layout.rows()}, cells);
}

// A whole batch that touches no end along y goes in one piece, and any other cell by cell.
template <Use Carried>
HWY_INLINE void stream_unframed(const Streaming& step, const Batch& batch) {
    const bool ends_above = std::ranges::any_of(batch.columns, &Column::upper_face);
    if (batch.count == Batch::most && !ends_above)
        return stream_cells<Batch::most, Carried>(step, batch, 0);
    for (int i = 0; i < batch.count; ++i) stream_cells<1, Carried>(step, batch, i);
}

// Stores the values with which the molecules leave the middle one of three cells, each through its
// own downwind face. Only the lanes with the heading `wanted` are sure to be set.
template <Framing Framed>
HWY_NOINLINE void store_leaving(const velocity::Layout& layout, int axis,
                                std::array<const double*, 3> slabs, double central, Heading wanted,
                                double* out) {
    const Frame frame = frame_of<Framed>(layout, slabs[1]);
    const std::ptrdiff_t width = layout.width();
    for (int first = 0; first < layout.rows(); first += framed_rows(Framed)) {
        for (std::ptrdiff_t j = 0, k = first * width; j < width; j += stride(), k += stride()) {
            const auto up = hn::Gt(speed_along(layout, axis, first, j), zero());
            if (wanted == Heading::up ? hn::AllFalse(Tag(), up)
                                      : wanted == Heading::down && hn::AllTrue(Tag(), up))
                continue;
            const auto of = [&](int cell) {
                return [values = slabs[cell] + k, width](int row)
                           HWY_ATTR { return load(values + row * width); };
            };
            for_faces<Framed>(
                framed_rows(Framed), of(0), of(1), of(2), up, frame, central,
                [&](int row, Vec face) HWY_ATTR {
                    double* place = out + k + row * width;
                    // The lanes that move down come second, and must spare the others.
                    store(wanted == Heading::down ? hn::IfThenElse(up, load(place), face) : face,
                          place);
                });
        }
    }
}

void find_face(const velocity::Layout& layout, Framing framing, int axis, const CellScale* scales,
               const FaceStencil& f, double* out) {
    with_framing(framing, [&](auto framed) HWY_ATTR {
        store_leaving<framed>(layout, axis, {f[-2], f[-1], f[0]}, scales[0].central, Heading::up,
                              out);
        store_leaving<framed>(layout, axis, {f[-1], f[0], f[1]}, scales[1].central, Heading::down,
                              out);
    });
}

// Calls take(k, courant, difference) with a cell's lower face less its upper one along an axis. The
// upper face has the values of `own` for the molecules that move up, and of `next` for the others.
// The upper face then takes the place of the lower one.
template <class Take>
HWY_INLINE void cross_faces(const velocity::Layout& layout, int axis, double ratio,
                            const double* own, const double* next, double* lower, Take take) {
    const std::ptrdiff_t width = layout.width();
    for (int row = 0, rows = layout.rows(); row < rows; ++row) {
        for (std::ptrdiff_t j = 0, k = row * width; j < width; j += stride(), k += stride()) {
            const Vec courant = hn::Mul(broadcast(ratio), speed_along(layout, axis, row, j));
            const Vec upper =
                hn::IfThenElse(hn::Gt(courant, zero()), load(own + k), load(next + k));
            take(k, courant, hn::Sub(load(lower + k), upper));
            store(upper, lower + k);
        }
    }
}

// Framed sums are limited a whole cell at a time, first along y and then along x. The spare room
// holds a face along y, and what leaves two neighbours along x.
HWY_INLINE void stream_framed(const Streaming& step, const Batch batch, double* spare) {
    const velocity::Layout& layout = step.layout;
    const CellScale *along_x = step.scales[0], *along_y = step.scales[1];
    const auto leaving = [&](int i) {
        return spare + (1 + (batch.index[0] + i) % 2) * layout.slab_size();
    };
    const auto find_leaving = [&](int i) HWY_ATTR {
        with_framing(step.framing, [&](auto framed) HWY_ATTR {
            store_leaving<framed>(layout, 0, {batch.slab(i - 1), batch.slab(i), batch.slab(i + 1)},
                                  along_x[i].central, Heading::both, leaving(i));
        });
    };
    for (int i = 0; along_y != nullptr && i < batch.count; ++i) {
        const Column& column = batch.columns[i];
        const double* upper = column.upper_face != nullptr ? column.upper_face : spare;
        FaceStencil stencil;
        stencil[-2] = column.below;
        stencil[-1] = batch.slab(i);
        stencil[0] = column.above[0];
        stencil[1] = column.above[1];
        if (upper == spare) find_face(layout, step.framing, 1, along_y, stencil, spare);
        cross_faces(layout, 1, step.dt * along_y->inverse_width, upper, upper, column.lower_face,
                    [&](std::ptrdiff_t k, Vec courant, Vec difference) HWY_ATTR {
                        const Vec old = load(batch.slab(i) + k);
                        store(
                            hn::MulAdd(courant, difference,
                                       start_of(step.use, batch.carry, batch.carried[i] + k, old)),
                            batch.out[i] + k);
                        store(old, column.below + k);
                    });
    }
    if (!(batch.follows && step.spare_is_kept)) find_leaving(0);
    for (int i = 0; i < batch.count; ++i) {
        const double* given = i + 1 == batch.count ? batch.right_face : nullptr;
        if (given == nullptr) find_leaving(i + 1);
        cross_faces(
            layout, 0, step.dt * along_x[i].inverse_width, given != nullptr ? given : leaving(i),
            given != nullptr ? given : leaving(i + 1), batch.left_face,
            [&, use = step.use](std::ptrdiff_t k, Vec courant, Vec difference) HWY_ATTR {
                const Vec old = load(batch.slab(i) + k);
                const Vec start = along_y != nullptr
                                      ? load(batch.out[i] + k)
                                      : start_of(use, batch.carry, batch.carried[i] + k, old);
                deliver(use, batch.carry, old, hn::MulAdd(courant, difference, start),
                        batch.out[i] + k, batch.carried[i] + k);
            });
    }
}

void stream_batch(const Streaming& step, const Batch& batch, double* spare) {
    if (step.framing != Framing::none) {
        stream_framed(step, batch, spare);
        std::copy_n(batch.slab(batch.count - 1), step.layout.slab_size(), batch.left_cell);
        return;
    }
    if (step.use == Use::fill) return stream_unframed<Use::fill>(step, batch);
    if (step.use == Use::add) return stream_unframed<Use::add>(step, batch);
    stream_unframed<Use::none>(step, batch);
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::kinetic {

HWY_EXPORT(stream_batch);
HWY_EXPORT(find_face);

void stream(const Streaming& step, const Batch& batch, double* spare) {
    HWY_DYNAMIC_DISPATCH(stream_batch)(step, batch, spare);
}

void limited_face(const velocity::Layout& layout, Framing framing, int axis,
                  const CellScale* scales, const FaceStencil& f, double* out) {
    HWY_DYNAMIC_DISPATCH(find_face)(layout, framing, axis, scales, f, out);
}

}  // namespace parakin::kinetic
#endif
