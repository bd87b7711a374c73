#include "kinetic/relaxation/es_bgk.hpp"

#include <Eigen/LU>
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
void tilt(const velocity::Layout& layout, const Vector3& u, const Eigen::Matrix3d& k,
          double constant, double* slab) {
    constexpr double largest_exponent = 700;  // reached only where the slab has underflowed to 0
    const int nz = layout.stored(2);
    for (int row = 0; row < layout.rows(); ++row, slab += layout.width()) {
        const double y = layout.nodes(1).centre[row / nz] - u[1];
        const double z = layout.nodes(2).centre[row % nz] - u[2];
        const Vec linear = broadcast(2 * (k(0, 1) * y + k(0, 2) * z));
        const Vec rest =
            broadcast(constant + k(1, 1) * y * y + 2 * k(1, 2) * y * z + k(2, 2) * z * z);
        for (std::ptrdiff_t j = 0; j < layout.width(); j += stride()) {
            const Vec x = hn::Sub(load(layout.nodes(0).centre.data() + j), broadcast(u[0]));
            const Vec exponent = hn::MulAdd(hn::MulAdd(broadcast(k(0, 0)), x, linear), x, rest);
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

// G is built as M times the ratio of two Gaussians, so that without stress G is exactly M.
bool EsBgk::relax(const double* before, const Relaxation& step, double* after) {
    const Primitive& state = maxwellian.state();
    const auto stress = projector.non_equilibrium(state).stress;
    const double scale = (1 - 1 / gas.prandtl) / (1 + step.stiffness) / Gas::pressure(state);
    Eigen::Matrix3d shape = Eigen::Matrix3d::Identity();  // G's covariance over θ
    for (int a = 0; a < 3; ++a) {
        for (int b = 0; b < 3; ++b) shape(a, b) += scale * stress[a][b];
    }

    // G exists only if the covariance is positive definite, which Sylvester's criterion tests.
    const double determinant = shape.determinant();
    if (!(shape(0, 0) > 0 && shape.topLeftCorner<2, 2>().determinant() > 0 && determinant > 0))
        return false;
    const Eigen::Matrix3d exponent =
        (Eigen::Matrix3d::Identity() - shape.inverse()) / (2 * state.temperature);

    target.add(maxwellian, 1);
    target.blend(0, nullptr, after);
    HWY_DYNAMIC_DISPATCH(tilt)
    (layout_, state.velocity, exponent, -0.5 * std::log(determinant), after);
    const Relaxation relaxation = step.at_rate(gas.prandtl);
    velocity::combine(layout_.slab_size(), {relaxation.keep, before}, {relaxation.gain, after},
                      after);
    return conservation_.restore(maxwellian, after);
}

}  // namespace parakin::kinetic
#endif
