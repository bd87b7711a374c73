#include "velocity/projection.hpp"

#include <algorithm>

#include "gas/gas.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "velocity/projection.cpp"
#include <hwy/foreach_target.h>

#include "velocity/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::velocity::HWY_NAMESPACE {
using namespace simd::HWY_NAMESPACE;

Moments conserved_moments(const Nodes& nodes, const double* sums) {
    const std::ptrdiff_t width = nodes.padded;
    Vec mass = zero(), px = zero(), py = zero(), pz = zero(), energy = zero();
    for (std::ptrdiff_t j = 0; j < width; j += stride()) {
        const Vec v = load(nodes.centre.data() + j);
        const Vec f = load(sums + sum_1 * width + j);
        const Vec vf = hn::Mul(v, f);
        mass = hn::Add(mass, f);
        px = hn::Add(px, vf);
        py = hn::Add(py, load(sums + sum_y * width + j));
        pz = hn::Add(pz, load(sums + sum_z * width + j));
        energy = hn::Add(energy, hn::MulAdd(v, vf, load(sums + sum_r2 * width + j)));
    }
    const double dv = nodes.spacing;
    return {dv * total(mass),
            {dv * total(px), dv * total(py), dv * total(pz)},
            0.5 * dv * total(energy)};
}

// Calls body(cx, Σ f, Σ cy f, Σ cz f, sum) for each vector of vx, where sum(w) gives any other.
template <class Body>
HWY_INLINE void for_peculiar(const Nodes& nodes, const double* sums, const Vector3& u, Body body) {
    const std::ptrdiff_t width = nodes.padded;
    for (std::ptrdiff_t j = 0; j < width; j += stride()) {
        const auto sum = [=](Sum which) HWY_ATTR { return load(sums + which * width + j); };
        const Vec f = sum(sum_1);
        body(hn::Sub(load(nodes.centre.data() + j), broadcast(u[0])), f,
             hn::NegMulAdd(broadcast(u[1]), f, sum(sum_y)),
             hn::NegMulAdd(broadcast(u[2]), f, sum(sum_z)), sum);
    }
}

// ∫ c c f
std::array<Vector3, 3> pressure_tensor(const Nodes& nodes, const double* sums, int count,
                                       const Vector3& u) {
    const Vec uy = broadcast(u[1]), uz = broadcast(u[2]);
    Vec xx = zero(), xy = zero(), xz = zero(), yy = zero(), yz = zero(), zz = zero();
    for_peculiar(nodes, sums, u, [&](Vec cx, Vec f, Vec cy, Vec cz, auto sum) HWY_ATTR {
        xx = hn::MulAdd(hn::Mul(cx, cx), f, xx);
        xy = hn::MulAdd(cx, cy, xy);
        xz = hn::MulAdd(cx, cz, xz);
        if (count < all_sums) return;
        yy = hn::Add(yy, hn::NegMulAdd(uy, hn::Add(sum(sum_y), cy), sum(sum_yy)));
        yz = hn::Add(yz, hn::NegMulAdd(uz, cy, hn::NegMulAdd(uy, sum(sum_z), sum(sum_yz))));
        zz = hn::Add(zz,
                     hn::NegMulAdd(uz, hn::Add(sum(sum_z), cz), hn::Sub(sum(sum_r2), sum(sum_yy))));
    });
    const auto of = [&](Vec values) HWY_ATTR { return nodes.spacing * total(values); };
    return {{{of(xx), of(xy), of(xz)}, {of(xy), of(yy), of(yz)}, {of(xz), of(yz), of(zz)}}};
}

Vector3 sum_heat_flux(const Nodes& nodes, const double* sums, int count, const Vector3& u) {
    const Vec uy = broadcast(u[1]), uz = broadcast(u[2]);
    const Vec u2 = hn::MulAdd(uy, uy, hn::Mul(uz, uz));
    Vec qx = zero(), qy = zero(), qz = zero();
    for_peculiar(nodes, sums, u, [&](Vec cx, Vec f, Vec cy, Vec cz, auto sum) HWY_ATTR {
        const Vec y = sum(sum_y), z = sum(sum_z), cx2 = hn::Mul(cx, cx);
        const Vec across =  // Σ (cy² + cz²) f
            hn::NegMulAdd(uz, hn::Add(z, cz), hn::NegMulAdd(uy, hn::Add(y, cy), sum(sum_r2)));
        qx = hn::MulAdd(cx, hn::MulAdd(cx2, f, across), qx);
        if (count < all_sums) return;
        const auto flux = [&](Vec cubic, Vec drift, Vec first, Vec c, Vec with_y,
                              Vec with_z) HWY_ATTR {
            const Vec mixed = hn::MulAdd(uy, with_y, hn::Mul(uz, with_z));
            const Vec rest = hn::NegMulAdd(drift, across, hn::MulAdd(u2, first, cubic));
            return hn::MulAdd(cx2, c, hn::NegMulAdd(broadcast(2), mixed, rest));
        };
        const Vec yy = sum(sum_yy), yz = sum(sum_yz);
        qy = hn::Add(qy, flux(sum(sum_y_r2), uy, y, cy, yy, yz));
        qz = hn::Add(qz, flux(sum(sum_z_r2), uz, z, cz, yz, hn::Sub(sum(sum_r2), yy)));
    });
    const double half = 0.5 * nodes.spacing;
    return {half * total(qx), half * total(qy), half * total(qz)};
}

void sum_marginal(const Layout& layout, int axis, const double* slab, double* values) {
    const std::ptrdiff_t width = layout.width();
    const int planes = layout.planes(), depth = layout.stored(2);
    std::fill_n(values, layout.nodes(axis).padded, 0.0);
    // In the planar layout only the first row of a plane holds mass.
    const int summed = layout.is_planar() ? 1 : depth;
    if (axis == 0) {
        for (int first = 0; first < planes * depth; first += depth) {
            for (std::ptrdiff_t j = 0; j < width; j += stride()) {
                Vec sum = load(values + j);
                for (int row = first; row < first + summed; ++row)
                    sum =
                        hn::MulAdd(broadcast(layout.area(row)), load(slab + row * width + j), sum);
                store(sum, values + j);
            }
        }
        return;
    }
    for (int node = 0; node < layout.stored(axis); ++node) {
        Vec sum = zero();
        for (int other = 0; other < (axis == 1 ? summed : planes); ++other) {
            const int row = axis == 1 ? node * depth + other : other * depth + node;
            Vec of_row = zero();
            for (std::ptrdiff_t j = 0; j < width; j += stride())
                of_row = hn::Add(of_row, load(slab + row * width + j));
            sum = hn::MulAdd(broadcast(layout.area(row)), of_row, sum);
        }
        values[node] = total(sum);
    }
}

PowerSums sum_powers(const Nodes& nodes, const double* values, double origin) {
    Vec s0 = zero(), s1 = zero(), s2 = zero(), s3 = zero(), s4 = zero(), s5 = zero(), s6 = zero();
    for (std::ptrdiff_t j = 0; j < nodes.occupied(); j += stride()) {
        const Vec c = hn::Sub(load(nodes.centre.data() + j), broadcast(origin));
        const Vec c2 = hn::Mul(c, c);
        const Vec f = load(values + j);
        const Vec c2f = hn::Mul(c2, f);
        const Vec c4f = hn::Mul(c2, c2f);
        s0 = hn::Add(s0, f);
        s1 = hn::MulAdd(c, f, s1);
        s2 = hn::Add(s2, c2f);
        s3 = hn::MulAdd(c, c2f, s3);
        s4 = hn::Add(s4, c4f);
        s5 = hn::MulAdd(c, c4f, s5);
        s6 = hn::MulAdd(c2, c4f, s6);
    }
    PowerSums sums{total(s0), total(s1), total(s2), total(s3), total(s4), total(s5), total(s6)};
    for (double& sum : sums) sum *= nodes.spacing;
    return sums;
}

}  // namespace parakin::velocity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::velocity {

HWY_EXPORT(conserved_moments);
HWY_EXPORT(pressure_tensor);
HWY_EXPORT(sum_heat_flux);
HWY_EXPORT(sum_powers);
HWY_EXPORT(sum_marginal);

const double* marginal(const Layout& layout, int axis, const double* slab, double* room) {
    if (!layout.keeps_vy()) return slab;
    HWY_DYNAMIC_DISPATCH(sum_marginal)(layout, axis, slab, room);
    return room;
}

PowerSums power_sums(const Nodes& nodes, const double* values, double origin) {
    return HWY_DYNAMIC_DISPATCH(sum_powers)(nodes, values, origin);
}

void multiply_by_speed(const Layout& layout, Normal normal, double* slab) {
    const std::ptrdiff_t width = layout.width();
    const double* vx = layout.nodes(0).centre.data();
    for (int row = 0; row < layout.rows(); ++row, slab += width) {
        const double of_y = normal.y * layout.vy_of(row);
        for (std::ptrdiff_t j = 0; j < width; ++j) slab[j] *= normal.x * vx[j] + of_y;
    }
}

Moments flux_of(const Layout& layout, double* slab, Normal normal) {
    multiply_by_speed(layout, normal, slab);
    return Projector(layout).project(slab);
}

Projector::Projector(const Layout& layout) : layout_(layout), room_(all_sums * layout.width()) {}

Moments Projector::project(const double* slab, int sums) {
    count_ = sums;
    sums_ = layout_.reduce(slab, sums, room_.data());
    return HWY_DYNAMIC_DISPATCH(conserved_moments)(layout_.nodes(0), sums_);
}

NonEquilibrium Projector::non_equilibrium(const Primitive& state) const {
    auto stress =
        HWY_DYNAMIC_DISPATCH(pressure_tensor)(layout_.nodes(0), sums_, count_, state.velocity);
    for (int a = 0; a < (count_ < all_sums ? 1 : 3); ++a) stress[a][a] -= Gas::pressure(state);
    return {stress, heat_flux(state.velocity)};
}

Vector3 Projector::heat_flux(const Vector3& u) const {
    return HWY_DYNAMIC_DISPATCH(sum_heat_flux)(layout_.nodes(0), sums_, count_, u);
}

}  // namespace parakin::velocity
#endif
