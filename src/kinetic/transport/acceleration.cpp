#include "kinetic/transport/acceleration.hpp"

#include <algorithm>
#include <cmath>

#include "core/stretch.hpp"
#include "kinetic/transport/central_weight.hpp"
#include "kinetic/transport/summed_force.hpp"
#include "velocity/projection.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kinetic/transport/acceleration.cpp"
#include <hwy/foreach_target.h>

#include "kinetic/transport/faces-inl.hpp"
#include "kinetic/transport/force_flux-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::kinetic::HWY_NAMESPACE {

// Calls body(first, count) for blocks of rows, down each vector of which a kernel goes. More would
// compete for the sets of the first-level cache.
template <class Body>
HWY_INLINE void for_blocks(int rows, int block, Body body) {
    for (int first = 0; first < rows; first += block) body(first, std::min(block, rows - first));
}

// Calls body(j, behind, ahead) for each vector of a row, with the positions of the nodes before and
// after it in a direction. Only the first and the last group of lanes wrap round.
template <class Body>
HWY_INLINE void along_vx(std::ptrdiff_t width, int direction, Body body) {
    const std::ptrdiff_t groups = width / velocity::lanes;
    for (std::ptrdiff_t group = 0, j = 0; group < groups;) {
        const std::ptrdiff_t back = velocity::interleaved_offset(group, -direction, groups);
        const std::ptrdiff_t on = velocity::interleaved_offset(group, direction, groups);
        group = group == 0 ? 1 : std::max(group + 1, groups - 1);
        for (; j < group * velocity::lanes; j += stride()) body(j, j + back, j + on);
    }
}

// Calls body(node, k, rows, step) for each node of vy or vz, and each vector of its rows. The place
// k is in the first of so many rows, and the next node lies `step` further.
template <class Body>
HWY_INLINE void across_rows(const velocity::Layout& layout, int axis, Body body) {
    const std::ptrdiff_t width = layout.width(), size = layout.slab_size();
    const int nodes = layout.stored(axis), rows = axis == 1 ? layout.stored(2) : 1;
    const std::ptrdiff_t step = rows * width;
    for (std::ptrdiff_t start = 0; start < size; start += nodes * step) {
        for (int node = 0; node < nodes; ++node) {
            for (std::ptrdiff_t j = 0; j < width; j += stride())
                body(node, start + node * step + j, rows, step);
        }
    }
}

template <Framing Framed>
HWY_INLINE void limit_nodes(const velocity::Layout& layout, int axis, int direction,
                            const double* slab, double* faces) {
    const std::ptrdiff_t width = layout.width();
    const Frame frame = frame_of<Framed>(layout, slab);
    const auto limit = [=](int rows, std::ptrdiff_t k, std::ptrdiff_t behind,
                           std::ptrdiff_t ahead) HWY_ATTR {
        const auto from = [=](std::ptrdiff_t place) {
            return [=](int row) HWY_ATTR { return load(slab + place + row * width); };
        };
        for_faces<Framed>(rows, from(behind), from(k), from(ahead), hn::Eq(zero(), zero()), frame,
                          central_weight(1, 1, 1), [=](int row, Vec face) HWY_ATTR {
                              store(face, faces + k + row * width);
                          });
    };
    // The first node has no slope.
    if (axis > 0) {
        const Range nodes{0, layout.stored(axis)};
        return across_rows(layout, axis, [=](int node, auto k, int rows, auto step) HWY_ATTR {
            limit(rows, k, nodes.contains(node - direction) ? k - direction * step : k,
                  nodes.contains(node + direction) ? k + direction * step : k);
        });
    }
    for_blocks(layout.rows(), std::max(framed_rows(Framed), 4), [=](int first, int rows) HWY_ATTR {
        const std::ptrdiff_t at = first * width;
        along_vx(width, direction, [=](auto j, auto behind, auto ahead) HWY_ATTR {
            limit(rows, at + j, at + behind, at + ahead);
        });
    });
    const velocity::Nodes& nodes = layout.nodes(0);
    const int first = nodes.position(direction > 0 ? 0 : nodes.axis.cells - 1);
    for (std::ptrdiff_t k = first, size = layout.slab_size(); k < size; k += width)
        faces[k] = slab[k];
}

// The face of every node towards the next in `direction`.
HWY_FLATTEN void limit_along(const velocity::Layout& layout, Framing framing, int axis,
                             int direction, const double* slab, double* faces) {
    with_framing(framing, [&](auto framed) HWY_ATTR {
        limit_nodes<framed>(layout, axis, direction, slab, faces);
    });
}

// out = slab over the weight of each node of an axis.
void unweight(const velocity::Layout& layout, int axis, const double* slab, double* out) {
    const std::ptrdiff_t width = layout.width();
    const double* weights = layout.nodes(axis).weight.data();
    for (int row = 0; row < layout.rows(); ++row) {
        const int node = axis == 0 ? 0 : layout.node_of(row, axis);
        for (std::ptrdiff_t j = 0, k = row * width; j < width; j += stride(), k += stride()) {
            const Vec weight = axis == 0 ? load(weights + j) : broadcast(weights[node]);
            store(hn::IfThenElseZero(hn::Gt(weight, zero()), hn::Div(load(slab + k), weight)),
                  out + k);
        }
    }
}

// Moves each node's part of its face value on to the next. `parts` is room for a value of each
// node.
void move_on(const velocity::Layout& layout, int axis, const FluxWeights weights,
             const VelocityFaces& ahead, const VelocityFaces& behind, const double* faces,
             double* parts, double* out) {
    const std::ptrdiff_t width = layout.width();
    for (std::ptrdiff_t j = 0; j < layout.nodes(axis).padded; j += stride())
        store(hn::Mul(load(ahead.open.data() + j),
                      handed_part(weights, load(ahead.place.data() + j))),
              parts + j);
    const auto move = [=](int rows, std::ptrdiff_t k, Vec given, std::ptrdiff_t from,
                          Vec taken) HWY_ATTR {
        for (std::ptrdiff_t row = 0; row < rows * width; row += width) {
            const Vec kept = hn::NegMulAdd(given, load(faces + k + row), load(out + k + row));
            store(hn::MulAdd(taken, load(faces + from + row), kept), out + k + row);
        }
    };
    const double* has_behind = behind.open.data();
    const int direction = weights.direction;
    if (axis > 0) {
        return across_rows(layout, axis, [=](int node, auto k, int rows, auto step) HWY_ATTR {
            const bool takes = has_behind[node] > 0;
            move(rows, k, broadcast(parts[node]), takes ? k - direction * step : k,
                 broadcast(takes ? parts[node - direction] : 0));
        });
    }
    for_blocks(layout.rows(), 4, [=](int first, int rows) HWY_ATTR {
        along_vx(width, direction, [=](auto j, auto back, auto /*ahead*/) HWY_ATTR {
            move(rows, first * width + j, load(parts + j), first * width + back,
                 hn::IfThenElseZero(hn::Gt(load(has_behind + j), zero()), load(parts + back)));
        });
    });
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::kinetic {

HWY_EXPORT(limit_along);
HWY_EXPORT(unweight);
HWY_EXPORT(move_on);

Acceleration::Acceleration(const velocity::Layout& layout, int order, ForceFlux flux,
                           Framing framing)
    : layout_(layout), order_(order), flux_(flux), framing_(framing) {
    const auto values = order == 1 ? VelocityFaces::Values::weighted : VelocityFaces::Values::plain;
    for (int axis = 0; axis < layout.kept_axes(); ++axis) {
        for (const int direction : {-1, 1})
            faces_.emplace_back(layout.nodes(axis), direction, values);
        row_room_ = std::max<std::ptrdiff_t>(row_room_, layout.nodes(axis).padded);
    }
}

// Two marginals; and at order 2 the faces, and f without the weights of a stretched axis.
std::ptrdiff_t Acceleration::spare_size() const {
    const bool is_stretched = !std::ranges::all_of(layout_.axes(), &Axis::is_uniform);
    return 2 * row_room_ + (order_ - 1) * (is_stretched ? 2 : 1) * layout_.slab_size();
}

// The axes share the room by the most that their plain fluxes take.
void Acceleration::prepare(double dt, const field::Field& field, double room) {
    field_ = &field;
    Vector3 taken{};
    for (int axis = 0; axis < 3; ++axis) {
        ratios_[axis] = dt / layout_.nodes(axis).spacing;
        if (field.largest[axis] == 0) continue;
        parts_[axis] = room * least_relative_width(layout_.nodes(axis).axis);
        taken[axis] = field.largest[axis] * ratios_[axis] / parts_[axis];
    }
    for (int axis = 0; axis < 3; ++axis) {
        if (taken[axis] > 0) parts_[axis] *= taken[axis] / (taken[0] + taken[1] + taken[2]);
    }
}

ForceStep Acceleration::first_order_step(int axis, int cell, const double* slab,
                                         double* spare) const {
    const double own = courant(axis, cell);
    if (flux_ == ForceFlux::rusanov) {
        const double largest = field_->largest[axis] * ratios_[axis];
        return {0.5 * (largest + own), 0.5 * (largest - own)};
    }
    if (own == 0) return {};
    const double* marginal = velocity::marginal(layout_, axis, slab, spare);
    return {.weights = conservative_weights(layout_.nodes(axis), faces(axis, own > 0 ? 1 : -1), own,
                                            marginal, marginal, {1, parts_[axis], true})};
}

void Acceleration::add(int first_axis, int cell, const double* slab, double* spare,
                       double* out) const {
    for (int axis = first_axis; axis < 3; ++axis) {
        if (field_->largest[axis] == 0) continue;
        if (axis >= layout_.kept_axes()) {
            const double largest = field_->largest[axis] * ratios_[axis];
            add_summed_force(layout_, axis, {order_, flux_, courant(axis, cell), largest}, slab,
                             out);
        } else if (order_ == 2) {
            add_second_order(axis, courant(axis, cell), slab, spare, out);
        } else {
            const auto [up, down, weights] = first_order_step(axis, cell, slab, spare);
            for (const FluxWeights& each : {FluxWeights{1, up}, FluxWeights{-1, down}, weights})
                hand_on(axis, each, slab, spare, out);
        }
    }
}

// The limiter flattens the peak of f, which heats as diffusion does, so the conservative flux has
// its weights here too.
void Acceleration::add_second_order(int axis, double courant, const double* slab, double* spare,
                                    double* out) const {
    if (courant == 0) return;
    FluxWeights weights = FluxWeights::upwind(courant);
    double* limited = spare + 2 * row_room_;
    const double* values = slab;
    if (!layout_.nodes(axis).axis.is_uniform()) {
        double* plain = limited + layout_.slab_size();
        HWY_DYNAMIC_DISPATCH(unweight)(layout_, axis, slab, plain);
        values = plain;
    }
    HWY_DYNAMIC_DISPATCH(limit_along)(layout_, framing_, axis, weights.direction, values, limited);
    if (flux_ == ForceFlux::conservative) {
        weights = conservative_weights(
            layout_.nodes(axis), faces(axis, weights.direction), courant,
            velocity::marginal(layout_, axis, slab, spare),
            velocity::marginal(layout_, axis, limited, spare + row_room_), {0.5, HUGE_VAL, false});
    }
    hand_on(axis, weights, limited, spare, out);
}

void Acceleration::hand_on(int axis, const FluxWeights& weights, const double* values, double* room,
                           double* out) const {
    if (weights.constant == 0) return;
    HWY_DYNAMIC_DISPATCH(move_on)
    (layout_, axis, weights, faces(axis, weights.direction), faces(axis, -weights.direction),
     values, room, out);
}

}  // namespace parakin::kinetic
#endif
