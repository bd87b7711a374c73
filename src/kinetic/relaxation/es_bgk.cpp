#include "kinetic/relaxation/es_bgk.hpp"

#include <cmath>

#include "velocity/combine.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kinetic/relaxation/es_bgk.cpp"
#include <hwy/foreach_target.h>
// After foreach_target.h, so that it is read for each instruction set.
#include <hwy/contrib/math/math-inl.h>

#include "velocity/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::kinetic::HWY_NAMESPACE {
using namespace simd::HWY_NAMESPACE;

// slab *= exp(constant + cᵀ K c), with c = v − u.
void tilt(const velocity::Layout& layout, const Vector3& u, const std::array<Vector3, 3>& k,
          double constant, double* slab) {
    constexpr double largest_exponent = 700;  // reached only where the slab has underflowed to 0
    const int nz = layout.stored(2);
    for (int row = 0; row < layout.rows(); ++row, slab += layout.width()) {
        const double y = layout.nodes(1).centre[row / nz] - u[1];
        const double z = layout.nodes(2).centre[row % nz] - u[2];
        const Vec linear = broadcast(2 * (k[0][1] * y + k[0][2] * z));
        const Vec rest =
            broadcast(constant + k[1][1] * y * y + 2 * k[1][2] * y * z + k[2][2] * z * z);
        for (std::ptrdiff_t j = 0; j < layout.width(); j += stride()) {
            const Vec x = hn::Sub(load(layout.nodes(0).centre.data() + j), broadcast(u[0]));
            const Vec exponent = hn::MulAdd(hn::MulAdd(broadcast(k[0][0]), x, linear), x, rest);
            const Vec factor = hn::Exp(Tag(), hn::Min(exponent, broadcast(largest_exponent)));
            store(hn::Mul(factor, load(slab + j)), slab + j);
        }
    }
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::kinetic {

HWY_EXPORT(tilt);

// G is built as M times the ratio of two Gaussians, so that without stress it is M itself.
bool EsBgk::relax(const double* before, double stiffness, double* after) {
    const double density = maxwellian.state().density;
    const double temperature = maxwellian.state().temperature;
    auto shape = projector.non_equilibrium(maxwellian.state()).stress;  // G's covariance over θ
    for (int a = 0; a < 3; ++a) {
        for (double& entry : shape[a])
            entry *= (1 - 1 / gas.prandtl) / (1 + stiffness) / (density * temperature);
        shape[a][a] += 1;
    }

    std::array<Vector3, 3> form{};  // the cofactors, and then (I − shape⁻¹) / 2θ
    for (int a = 0; a < 3; ++a) {
        const Vector3& next = shape[(a + 1) % 3];
        const Vector3& last = shape[(a + 2) % 3];
        for (int b = 0; b < 3; ++b)
            form[a][b] =
                next[(b + 1) % 3] * last[(b + 2) % 3] - next[(b + 2) % 3] * last[(b + 1) % 3];
    }
    const double determinant = dot(shape[0], form[0]);
    if (!(shape[0][0] > 0 && form[2][2] > 0 && determinant > 0)) return false;
    for (int a = 0; a < 3; ++a) {
        for (int b = 0; b < 3; ++b)
            form[a][b] = ((a == b ? 1 : 0) - form[a][b] / determinant) / (2 * temperature);
    }

    target.add(maxwellian, 1);
    target.blend(0, nullptr, after);
    HWY_DYNAMIC_DISPATCH(tilt)
    (layout_, maxwellian.state().velocity, form, -0.5 * std::log(determinant), after);
    const Relaxation relaxation(gas.prandtl * stiffness);
    velocity::combine(layout_.slab_size(), {relaxation.keep, before}, {relaxation.gain, after},
                      after);
    return conservation_.restore(maxwellian, after);
}

}  // namespace parakin::kinetic
#endif
