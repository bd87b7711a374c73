#include "velocity/gaussian.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "velocity/gaussian.cpp"
#include <hwy/foreach_target.h>

#include <hwy/contrib/math/math-inl.h>

#include "velocity/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::velocity::HWY_NAMESPACE {
using namespace simd::HWY_NAMESPACE;

HWY_INLINE Vec value_at(const Maxwellian::Quadratic& p, Vec c) {
    return hn::MulAdd(hn::MulAdd(broadcast(p.quadratic), c, broadcast(p.linear)), c,
                      broadcast(p.constant));
}

void evaluate(const Layout& layout, const Vector3& u,
              const std::array<Maxwellian::Quadratic, 3>& exponents, std::array<Buffer, 3>& factors,
              std::array<Maxwellian::AxisMoments, 3>& moments) {
    for (int a = 0; a < 3; ++a) {
        const Nodes& nodes = layout.nodes(a);
        const Maxwellian::Quadratic exponent = exponents[a];
        double* factor = factors[a].data();
        // In a flow that is symmetric about x, gz is gy; that saves a third of the exponentials.
        if (a == 2 && u[2] == u[1] && exponent == exponents[1] &&
            nodes.axis == layout.nodes(1).axis) {
            for (std::ptrdiff_t j = 0; j < nodes.padded; j += stride())
                store(load(factors[1].data() + j), factor + j);
            moments[2] = moments[1];
            break;
        }
        Vec s0 = zero(), s1 = zero(), s2 = zero(), s3 = zero(), s4 = zero();
        for (std::ptrdiff_t j = 0; j < nodes.padded; j += stride()) {
            const Vec c = hn::Sub(load(nodes.centre.data() + j), broadcast(u[a]));
            const auto inside = hn::Gt(load(nodes.inside.data() + j), zero());
            const Vec g = hn::IfThenElseZero(inside, hn::Exp(Tag(), value_at(exponent, c)));
            store(g, factor + j);
            const Vec c2 = hn::Mul(c, c);
            const Vec c2g = hn::Mul(c2, g);
            s0 = hn::Add(s0, g);
            s1 = hn::MulAdd(c, g, s1);
            s2 = hn::Add(s2, c2g);
            s3 = hn::MulAdd(c, c2g, s3);
            s4 = hn::MulAdd(c2, c2g, s4);
        }
        const double sum = total(s0);
        const double mean = 1 / sum;
        moments[a] = {sum * nodes.spacing, mean * total(s1), mean * total(s2), mean * total(s3),
                      mean * total(s4)};
    }
}

void perturb(const Layout& layout, const Vector3& u,
             const std::array<Maxwellian::Quadratic, 3>& polynomials,
             std::array<Buffer, 3>& factors) {
    for (int a = 0; a < 3; ++a) {
        const Nodes& nodes = layout.nodes(a);
        const Maxwellian::Quadratic polynomial = polynomials[a];
        double* factor = factors[a].data();
        for (std::ptrdiff_t j = 0; j < nodes.padded; j += stride()) {
            const Vec c = hn::Sub(load(nodes.centre.data() + j), broadcast(u[a]));
            const Vec g = load(factor + j);
            store(hn::MulAdd(value_at(polynomial, c), g, g), factor + j);
        }
    }
}

}  // namespace parakin::velocity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::velocity {

HWY_EXPORT(evaluate);
HWY_EXPORT(perturb);

void evaluate_gaussians(const Layout& layout, const Vector3& u,
                        const std::array<Maxwellian::Quadratic, 3>& exponents,
                        std::array<Buffer, 3>& g, std::array<Maxwellian::AxisMoments, 3>& moments) {
    HWY_DYNAMIC_DISPATCH(evaluate)(layout, u, exponents, g, moments);
}

void perturb_gaussians(const Layout& layout, const Vector3& u,
                       const std::array<Maxwellian::Quadratic, 3>& polynomials,
                       std::array<Buffer, 3>& g) {
    HWY_DYNAMIC_DISPATCH(perturb)(layout, u, polynomials, g);
}

}  // namespace parakin::velocity
#endif
