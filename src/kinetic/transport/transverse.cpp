#include "kinetic/transport/transverse.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <vector>

#include "velocity/combine.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kinetic/transport/transverse.cpp"
#include <hwy/foreach_target.h>

#include "kinetic/transport/limiter-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::kinetic::HWY_NAMESPACE {

// Passes the flux through every face along vy or vz. One stencil may stand for those of all faces.
void push_rows(const velocity::Layout& layout, int axis, double courant,
               std::span<const Vector3> stencils, bool limited, const double* slab, double* out) {
    const int nz = layout.stored(2);
    const int count = layout.nodes(axis).axis.cells;
    const std::ptrdiff_t width = layout.width();
    const std::ptrdiff_t next = axis == 1 ? nz * width : width;
    for (int row = 0; row < layout.rows(); ++row) {
        const int node = axis == 1 ? row / nz : row % nz;  // below the face
        if (node + 1 == count) continue;
        const Vector3& stencil = stencils[stencils.size() == 1 ? 0 : node];
        const Vec of_far = broadcast(stencil[0]);
        const Vec of_below = broadcast(stencil[1]);
        const Vec of_above = broadcast(stencil[2]);
        const std::ptrdiff_t before = node > 0 ? -next : 0;
        const std::ptrdiff_t beyond = node + 2 < count ? 2 * next : next;
        const double* upwind = slab + (courant > 0 ? before : beyond);
        for (std::ptrdiff_t k = row * width; k < (row + 1) * width; k += stride()) {
            const Vec below = load(slab + k), above = load(slab + k + next), far = load(upwind + k);
            Vec flux;
            if (limited) {
                flux = hn::Mul(broadcast(courant), courant > 0 ? face_value(far, below, above)
                                                               : face_value(far, above, below));
            } else {
                flux =
                    hn::MulAdd(of_far, far, hn::MulAdd(of_below, below, hn::Mul(of_above, above)));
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

// ν, d and t along one axis.
Vector3 flux_terms(ForceScheme scheme, double courant, double largest) {
    if (scheme.order == 2) return {courant, 0, courant};
    if (scheme.flux == ForceFlux::rusanov) return {courant, largest, 0};
    return {courant, courant * courant, courant * (1 - courant * courant)};
}

// What a face's flux takes of the second node upwind, of the node below it, and of that above.
Vector3 stencil_of(const Vector3& terms) {
    const auto [courant, second, third] = terms;
    const double curved = -third / 6;
    return {curved, 0.5 * (courant + second) + (courant > 0 ? -2 : 1) * curved,
            0.5 * (courant - second) + (courant > 0 ? 1 : -2) * curved};
}

// The stencil of each face of a stretched axis, where the gas gains the speed `gain`.
std::vector<Vector3> stretched_stencils(const Layout& layout, int axis, ForceScheme scheme,
                                        double gain, const double* slab) {
    const Nodes& nodes = layout.nodes(axis);
    const int count = nodes.axis.cells;
    std::vector<double> masses(count);
    for (int row = 0; row < layout.rows(); ++row, slab += layout.width()) {
        masses[axis == 1 ? row / layout.stored(2) : row % layout.stored(2)] +=
            layout.area(row) / layout.area(0) * std::reduce(slab, slab + layout.width());
    }

    const auto place = [&](int face) {
        return 0.5 * (nodes.centre[face] + nodes.centre[face + 1]);
    };
    std::vector<Vector3> stencils(count - 1);
    Vector3 moved{};  // Σ vⁿ of the momentum that the faces give, over `gain`
    for (int face = 0; face + 1 < count; ++face) {
        const double gap = nodes.centre[face + 1] - nodes.centre[face];
        const std::array from{std::clamp(gain > 0 ? face - 1 : face + 2, 0, count - 1), face,
                              face + 1};
        stencils[face] = stencil_of(flux_terms(scheme, gain / gap, 0));
        for (int k = 0; k < 3; ++k) {
            stencils[face][k] *= gap / (nodes.spacing * nodes.weight[from[k]]);
            const double momentum = stencils[face][k] * masses[from[k]] * gap / gain;
            moved = {moved[0] + momentum, moved[1] + momentum * place(face),
                     moved[2] + momentum * place(face) * place(face)};
        }
    }

    // The weights α + β (v − mean).
    const double mass = std::reduce(masses.begin(), masses.end());
    const double work = std::inner_product(masses.begin(), masses.end(), nodes.centre.data(),
                                           scheme.order == 1 ? 0.5 * gain * mass : 0);
    const double mean = moved[1] / moved[0];
    const double alpha = mass / moved[0];
    const double beta = (work - mass * mean) / (moved[2] - mean * moved[1]);
    const double length = nodes.axis.upper - nodes.axis.lower;
    if (!(std::abs(alpha - 1) < 0.5 && std::abs(beta) * length < alpha)) return stencils;
    for (int face = 0; face + 1 < count; ++face) {
        for (double& part : stencils[face]) part *= alpha + beta * (place(face) - mean);
    }
    return stencils;
}

// A node's three faces carry it one node up, so vᵃ gains Σ (a choose n) vᵃ⁻ⁿ times their change of
// the n-th power of the distance. A force along an axis leaves the rows as monomials.
void push_monomials(const Layout& layout, int axis, const Vector3& terms, const double* slab,
                    double* out) {
    const auto [far, below, above] = stencil_of(terms);
    const double h = layout.nodes(axis).spacing;
    const double from = terms[0] > 0 ? h : -2 * h;
    const auto weights = layout.weights();
    const auto power = axis == 1 ? &Weight::y : &Weight::z;
    for (std::ptrdiff_t r = 0; r < layout.rows(); ++r) {
        double* row = out + r * layout.width();
        const std::ptrdiff_t plane = r - r % std::ssize(weights);
        Weight lower = weights[r - plane];
        double choices = 1, up = 1, down = 1, far_before = 1, far_after = 1;
        for (int n = 1; lower.*power > 0; ++n) {
            choices = choices * (lower.*power)-- / n;
            up *= h;
            down *= -h;
            far_before *= from;
            far_after *= from + h;
            const double gain = below * up - above * down + far * (far_after - far_before);
            const auto source = plane + (std::ranges::find(weights, lower) - weights.begin());
            combine(layout.width(), {choices * gain, slab + source * layout.width()}, {1, row},
                    row);
        }
    }
}

// By parts, the flux changes Σ w f by Σ f (e w' + d w''/2 + c w'''/6) for a cubic weight w, where
// e, d and c are ν Δv, d Δv² and (ν − t) Δv³.
void push_sums(const Layout& layout, const std::array<Vector3, 2>& terms, const double* slab,
               double* out) {
    const auto in_speeds = [&](int axis) {
        const auto [courant, second, third] = terms[axis - 1];
        const double h = layout.nodes(axis).spacing;
        return Vector3{courant * h, second * h * h, (courant - third) * h * h * h};
    };
    const auto [ey, dy, cy] = in_speeds(1);
    const auto [ez, dz, cz] = in_speeds(2);
    const std::ptrdiff_t width = layout.width();
    const auto add = [&](Sum to, std::initializer_list<std::pair<double, Sum>> parts) {
        double* row = out + to * width;
        for (const auto& [rate, from] : parts) {
            if (rate != 0) combine(width, {rate, slab + from * width}, {1, row}, row);
        }
    };
    add(sum_y, {{ey, sum_1}});
    add(sum_z, {{ez, sum_1}});
    add(sum_r2, {{2 * ey, sum_y}, {2 * ez, sum_z}, {dy + dz, sum_1}});
    if (layout.rows() < all_sums) return;
    add(sum_yy, {{2 * ey, sum_y}, {dy, sum_1}});
    add(sum_yz, {{ey, sum_z}, {ez, sum_y}});
    add(sum_y_r2,
        {{2 * ey, sum_yy}, {ey, sum_r2}, {cy, sum_1}, {2 * ez, sum_yz}, {3 * dy + dz, sum_y}});
    add(sum_z_r2,
        {{-2 * ez, sum_yy}, {3 * ez, sum_r2}, {cz, sum_1}, {2 * ey, sum_yz}, {3 * dz + dy, sum_z}});
}

}  // namespace

HWY_EXPORT(push_rows);

void add_transverse_force(const Layout& layout, ForceScheme scheme, const field::Field& field,
                          int cell, double dt, const double* slab, double* out) {
    if (field.largest[1] == 0 && field.largest[2] == 0) return;
    std::array<Vector3, 2> terms{};
    for (int axis = 1; axis < 3; ++axis) {
        const double ratio = dt / layout.nodes(axis).spacing;
        terms[axis - 1] =
            flux_terms(scheme, ratio * field.cells[cell][axis], ratio * field.largest[axis]);
    }
    if (!layout.keeps_vy() && !layout.is_quartic()) return push_sums(layout, terms, slab, out);
    const bool limited = scheme.order == 2 && scheme.flux == ForceFlux::rusanov;
    for (int axis = 1; axis < 3; ++axis) {
        const Vector3& along = terms[axis - 1];
        if (along == Vector3{}) continue;
        if (layout.is_quartic() || (layout.is_planar() && axis == 2)) {
            push_monomials(layout, axis, along, slab, out);
        } else if (layout.nodes(axis).axis.is_uniform()) {
            const std::array<Vector3, 1> stencil{stencil_of(along)};
            HWY_DYNAMIC_DISPATCH(push_rows)(layout, axis, along[0], stencil, limited, slab, out);
        } else {
            const auto stencils =
                stretched_stencils(layout, axis, scheme, dt * field.cells[cell][axis], slab);
            HWY_DYNAMIC_DISPATCH(push_rows)(layout, axis, along[0], stencils, false, slab, out);
        }
    }
}

}  // namespace parakin::kinetic
#endif
