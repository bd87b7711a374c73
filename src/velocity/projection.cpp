#include "parakin/velocity/projection.hpp"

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

PowerSums sum_powers(const Nodes& nodes, const double* values, double origin) {
    Vec s0 = zero(), s1 = zero(), s2 = zero(), s3 = zero(), s4 = zero(), s5 = zero(), s6 = zero();
    for (std::ptrdiff_t j = 0; j < nodes.padded; j += stride()) {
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
HWY_EXPORT(sum_powers);

PowerSums power_sums(const Nodes& nodes, const double* values, double origin) {
    return HWY_DYNAMIC_DISPATCH(sum_powers)(nodes, values, origin);
}

Projector::Projector(const Layout& layout) : layout_(layout), room_(all_sums * layout.width()) {}

Moments Projector::project(const double* slab, int sums) {
    count_ = sums;
    sums_ = layout_.reduce(slab, sums, room_.data());
    return HWY_DYNAMIC_DISPATCH(conserved_moments)(layout_.nodes(0), sums_);
}

NonEquilibrium Projector::non_equilibrium(const Primitive& state) const {
    const auto [ux, uy, uz] = state.velocity;
    const double pressure = state.density * state.temperature;
    std::array<PowerSums, all_sums> s{};  // s[w][n] = ∫ w(vy, vz) cxⁿ f
    for (int w = 0; w < count_; ++w) {
        s[w] = power_sums(layout_.nodes(0), sum(static_cast<Sum>(w)), ux);
    }

    // ∫ w cxⁿ f for w = cy, cz and cy² + cz².
    const double u2 = uy * uy + uz * uz;
    const auto cy = [&, u = uy](int n) { return s[sum_y][n] - u * s[sum_1][n]; };
    const auto cz = [&, u = uz](int n) { return s[sum_z][n] - u * s[sum_1][n]; };
    const auto cr2 = [&, &u = state.velocity](int n) {
        return s[sum_r2][n] - 2 * (u[1] * s[sum_y][n] + u[2] * s[sum_z][n]) + u2 * s[sum_1][n];
    };

    NonEquilibrium result;
    auto& [stress, q] = result;
    stress[0] = {s[sum_1][2] - pressure, cy(1), cz(1)};
    q[0] = 0.5 * (s[sum_1][3] + cr2(1));
    if (count_ < all_sums) return result;

    const double yy = s[sum_yy][0];
    const double yz = s[sum_yz][0];
    const double zz = s[sum_r2][0] - yy;
    stress[1] = {stress[0][1], yy - uy * s[sum_y][0] - pressure, yz - uy * s[sum_z][0]};
    stress[2] = {stress[0][2], stress[1][2], zz - uz * s[sum_z][0] - pressure};
    const double y_cr2 = s[sum_y_r2][0] - 2 * (uy * yy + uz * yz) + u2 * s[sum_y][0];
    const double z_cr2 = s[sum_z_r2][0] - 2 * (uy * yz + uz * zz) + u2 * s[sum_z][0];
    q[1] = 0.5 * (cy(2) + y_cr2 - uy * cr2(0));
    q[2] = 0.5 * (cz(2) + z_cr2 - uz * cr2(0));
    return result;
}

}  // namespace parakin::velocity
#endif
