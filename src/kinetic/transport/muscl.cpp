#include "kinetic/transport/muscl.hpp"

#include <algorithm>
#include <cmath>

#include "kinetic/transport/stream_y.hpp"
#include "kinetic/transport/transverse.hpp"
#include "velocity/combine.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kinetic/transport/muscl.cpp"
#include <hwy/foreach_target.h>

#include "kinetic/transport/faces-inl.hpp"
#include "kinetic/transport/push-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::kinetic::HWY_NAMESPACE {

// Calls body(first, count) for blocks of rows, down each vector of which a kernel goes. More would
// compete for the sets of the first-level cache.
template <int Block = 4, class Body>
HWY_INLINE void for_blocks(int rows, Body body) {
    int first = 0;
    for (; first + Block <= rows; first += Block) body(first, std::integral_constant<int, Block>());
    if (first < rows) body(first, rows - first);
}

// Calls body(j, behind, ahead) for each vector of a row, with the positions of the nodes before and
// after it in a direction. Only the first and the last group of lanes wrap round.
template <class Body>
HWY_INLINE void along_vx(std::ptrdiff_t width, int direction, Body body) {
    const std::ptrdiff_t groups = width / velocity::lanes;
    for (std::ptrdiff_t group = 0, j = 0; group < groups;) {
        const std::ptrdiff_t back = velocity::dealt_offset(group, -direction, groups);
        const std::ptrdiff_t on = velocity::dealt_offset(group, direction, groups);
        group = group == 0 ? 1 : std::max(group + 1, groups - 1);
        for (; j < group * velocity::lanes; j += stride()) body(j, j + back, j + on);
    }
}

// With `Summed`, it adds f and the faces to the two rows of `marginals`, by each row's share.
template <Framing Framed, bool Summed>
HWY_INLINE void limit_rows(const velocity::Layout& layout, int direction, const double* shares,
                           const double* slab, double* faces, double* marginals) {
    const std::ptrdiff_t width = layout.width();
    const Frame frame = frame_of<Framed>(layout, slab);
    for_blocks<std::max(framed_rows(Framed), 4)>(
        layout.rows(), [=](int first, auto count) HWY_ATTR {
            const double* block = slab + first * width;
            double* result = faces + first * width;
            along_vx(width, direction, [=](auto j, auto behind, auto ahead) HWY_ATTR {
                const auto from = [=](std::ptrdiff_t place) {
                    return [=](int row) HWY_ATTR { return load(block + row * width + place); };
                };
                if (Summed) prefetch(block + 2 * count * width + j * count, count * stride());
                Vec of_f = zero(), of_faces = zero();
                for_faces<Framed>(count, from(behind), from(j), from(ahead), frame, zero(),
                                  [&](int row, Vec face) HWY_ATTR {
                                      if (Summed) {
                                          const Vec share = broadcast(shares[first + row]);
                                          of_f = hn::MulAdd(share, from(j)(row), of_f);
                                          of_faces = hn::MulAdd(share, face, of_faces);
                                      }
                                      store(face, result + row * width + j);
                                  });
                if (!Summed) return;
                store(hn::Add(load(marginals + j), of_f), marginals + j);
                store(hn::Add(load(marginals + width + j), of_faces), marginals + width + j);
            });
        });
}

// The face of every node towards the next in `direction`. In a layout that keeps vy, `marginals`
// gets two rows: the values and the faces, summed over vy and vz.
HWY_FLATTEN void faces_in_vx(const velocity::Layout& layout, Framing framing, int direction,
                             const double* shares, const double* slab, double* faces,
                             double* marginals) {
    const std::ptrdiff_t width = layout.width();
    if (layout.keeps_vy()) std::fill_n(marginals, 2 * width, 0.0);
    with_framing(framing, [&](auto framed) HWY_ATTR {
        constexpr bool planar = framed == Framing::powers_of_vz;
        if (framed == Framing::none && layout.keeps_vy())
            return limit_rows<Framing::none, true>(layout, direction, shares, slab, faces,
                                                   marginals);
        limit_rows<framed, planar>(layout, direction, shares, slab, faces, marginals);
    });
    // The first node has no slope.
    const velocity::Nodes& nodes = layout.nodes(0);
    const int first = nodes.position(direction > 0 ? 0 : nodes.axis.cells - 1);
    for (std::ptrdiff_t k = first, size = layout.slab_size(); k < size; k += width)
        faces[k] = slab[k];
    marginals[width + first] = marginals[first];
}

// Moves each node's part of its face value on to the next. `parts` is room for a row. A carry
// that the stream has filled gets `of_new` times the change.
void hand_on(const velocity::Layout& layout, const Push& push, const double* has_behind,
             const Crossings& ahead, const double* faces, double* parts, double* out, double of_new,
             double* carry) {
    const std::ptrdiff_t width = layout.width();
    const Push drag = push;  // no store can change this
    const double *place = ahead.place.data(), *open = ahead.open.data();
    for (std::ptrdiff_t j = 0; j < width; j += stride())
        store(hn::Mul(load(open + j), pushed_part(drag, load(place + j))), parts + j);
    for_blocks(layout.rows(), [=](int first, auto count) HWY_ATTR {
        along_vx(width, drag.direction, [=](auto j, auto behind, auto /*ahead*/) HWY_ATTR {
            const Vec given = load(parts + j);
            const Vec taken = hn::Mul(load(has_behind + j), load(parts + behind));
            for (int r = 0; r < count; ++r) {
                const std::ptrdiff_t row = (first + r) * width;
                const Vec change = hn::NegMulAdd(given, load(faces + row + j),
                                                 hn::Mul(taken, load(faces + row + behind)));
                store(hn::Add(load(out + row + j), change), out + row + j);
                if (carry != nullptr)
                    store(hn::MulAdd(broadcast(of_new), change, load(carry + row + j)),
                          carry + row + j);
            }
        });
    });
}

void scale_rows(std::ptrdiff_t size, std::ptrdiff_t width, const double* factors,
                const double* slab, double* out) {
    for (std::ptrdiff_t row = 0; row < size; row += width) {
        for (std::ptrdiff_t j = 0; j < width; j += stride())
            store(hn::Mul(load(factors + j), load(slab + row + j)), out + row + j);
    }
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::kinetic {

HWY_EXPORT(faces_in_vx);
HWY_EXPORT(hand_on);
HWY_EXPORT(scale_rows);

Muscl::Muscl(double dx, double dy, const velocity::Layout& layout, ForceFlux flux, bool drifts)
    : dx_(dx),
      dy_(dy),
      layout_(layout),
      flux_(flux),
      framing_(framing_for(layout, drifts)),
      crossings_{Crossings(layout.nodes(0), -1, Crossings::Values::plain),
                 Crossings(layout.nodes(0), 1, Crossings::Values::plain)},
      shares_(layout.rows()) {
    for (int row = 0; layout.keeps_vy() && row < layout.rows(); ++row)
        shares_[row] = layout.area(row);
    const velocity::Nodes& nodes = layout.nodes(0);
    if (nodes.axis.is_uniform()) return;
    unweight_ = Buffer(nodes.padded);
    for (int j = 0; j < nodes.axis.cells; ++j)
        unweight_[nodes.position(j)] = 1 / nodes.weight[nodes.position(j)];
}

// The faces along vx, two marginals, and f itself if a slab holds more than that.
std::ptrdiff_t Muscl::spare_size() const {
    const std::ptrdiff_t for_force =
        (unweight_.size() > 0 ? 2 : 1) * layout_.slab_size() + 2 * layout_.width();
    return std::max(for_force,
                    framing_ == Framing::none ? 0 : framed_spare_slabs * layout_.slab_size());
}

void Muscl::prepare(double dt, const field::Field& field) {
    dt_ = dt;
    field_ = &field;
}

void Muscl::apply(const Batch& batch, double* spare) const {
    const bool forced = field_->largest != Vector3{};
    const auto [use, of_old, of_new] = batch.carry;
    const bool fills = use == Carry::Use::fill;
    const bool climbs_later = framing_ == Framing::powers_of_vz;
    const bool fills_later =
        fills && (climbs_later || field_->largest[1] != 0 || field_->largest[2] != 0);
    stream(layout_, framing_, {dt_ / dx_, dy_ > 0 ? dt_ / dy_ : 0}, batch,
           fills_later ? Carry::Use::none : use, spare);
    if (!forced && !climbs_later) return;
    for (int i = 0; i < batch.count; ++i) {
        const int cell = batch.first + i;
        if (climbs_later)
            limited_in_y(layout_, framing_, dt_ / dy_, batch.slab(i), batch.wakes[i], spare,
                         batch.out[i]);
        if (const double force = field_->cells[cell][0]; force != 0)
            accelerate(force * dt_ / layout_.nodes(0).spacing, batch, i, fills && !fills_later,
                       spare);
        add_transverse_force(layout_, {2, flux_}, *field_, cell, dt_, batch.slab(i), batch.out[i]);
        if (fills_later) {
            velocity::combine(layout_.slab_size(), {of_new, batch.out[i]}, {of_old, batch.slab(i)},
                              batch.carried[i]);
        }
    }
}

// out −= Δt E ∂vx f, where `courant` is E Δt/Δv. The limiter flattens the peak of f, which heats as
// diffusion does, so the conservative flux has its drag here too.
void Muscl::accelerate(double courant, const Batch& batch, int i, bool fills, double* spare) const {
    const double* slab = batch.slab(i);
    Push push = Push::upwind(courant);
    const Crossings& ahead = crossings_[push.direction > 0 ? 1 : 0];
    const double* has_behind = crossings_[push.direction > 0 ? 0 : 1].open.data();
    double* faces = spare;
    double* room = spare + layout_.slab_size();
    const double* values = slab;
    if (unweight_.size() > 0) {
        double* plain = room + 2 * layout_.width();
        HWY_DYNAMIC_DISPATCH(scale_rows)
        (layout_.slab_size(), layout_.width(), unweight_.data(), slab, plain);
        values = plain;
    }
    HWY_DYNAMIC_DISPATCH(faces_in_vx)
    (layout_, framing_, push.direction, shares_.data(), values, faces, room);
    if (flux_ == ForceFlux::conservative) {
        const velocity::Nodes& nodes = layout_.nodes(0);
        const bool summed = layout_.keeps_vy();  // otherwise the first row is the marginal
        if (summed) HWY_DYNAMIC_DISPATCH(scale_rows)
        (nodes.padded, nodes.padded, nodes.weight.data(), room, room);
        push = conservative_push(nodes, ahead, courant, summed ? room : slab,
                                 summed ? room + nodes.padded : faces, {0.5, HUGE_VAL, false});
    }
    HWY_DYNAMIC_DISPATCH(hand_on)
    (layout_, push, has_behind, ahead, faces, room, batch.out[i], batch.carry.of_new,
     fills ? batch.carried[i] : nullptr);
}

void Muscl::face(const Neighbourhood& f, int axis, double* out) const {
    (axis == 0 ? face_in_x : limited_face_in_y)(layout_, framing_, f, out);
}

}  // namespace parakin::kinetic
#endif
