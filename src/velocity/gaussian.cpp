#include "velocity/gaussian.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "velocity/gaussian.cpp"
#include <hwy/foreach_target.h>

#include "velocity/exp2-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::velocity::HWY_NAMESPACE {
using namespace simd::HWY_NAMESPACE;

HWY_INLINE Vec value_at(const Maxwellian::Quadratic& p, Vec c) {
    return hn::MulAdd(hn::MulAdd(broadcast(p.quadratic), c, broadcast(p.linear)), c,
                      broadcast(p.constant));
}

HWY_INLINE void tabulate(const Nodes& nodes, double u, const Maxwellian::Quadratic& exponent,
                         double* HWY_RESTRICT g) {
    using std::numbers::log2e;
    const Maxwellian::Quadratic binary{log2e * exponent.constant, log2e * exponent.linear,
                                       log2e * exponent.quadratic};
    for (std::ptrdiff_t j = 0; j < nodes.occupied(); j += stride()) {
        const Vec c = hn::Sub(load(nodes.centre.data() + j), broadcast(u));
        const Vec weight = load(nodes.weight.data() + j);
        const Vec value = hn::Mul(weight, exp2(value_at(binary, c)));
        store(hn::IfThenElseZero(hn::Gt(weight, zero()), value), g + j);
    }
}

HWY_INLINE Maxwellian::AxisMoments moments_of(const Nodes& nodes, double u, const double* values) {
    Vec s0 = zero(), s1 = zero(), s2 = zero(), s3 = zero(), s4 = zero();
    for (std::ptrdiff_t j = 0; j < nodes.occupied(); j += stride()) {
        const Vec c = hn::Sub(load(nodes.centre.data() + j), broadcast(u));
        const Vec g = load(values + j);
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
    return {sum * nodes.spacing, mean * total(s1), mean * total(s2), mean * total(s3),
            mean * total(s4)};
}

// Short loops, one after the other, let the processor overlap more of their long chains.
void evaluate(const Layout& layout, const Vector3& u,
              const std::array<Maxwellian::Quadratic, 3>& exponents, int first_measured,
              std::array<Buffer, 3>& factors, std::array<Maxwellian::AxisMoments, 3>& moments) {
    // In a flow that is symmetric about x, gz is gy; that saves a third of the exponentials.
    const bool symmetric = u[2] == u[1] && exponents[2] == exponents[1] &&
                           layout.nodes(2).axis == layout.nodes(1).axis;
    const int distinct = symmetric ? 2 : 3;
    for (int a = distinct - 1; a >= 0; --a)
        tabulate(layout.nodes(a), u[a], exponents[a], factors[a].data());
    for (int a = distinct - 1; a >= first_measured; --a)
        moments[a] = moments_of(layout.nodes(a), u[a], factors[a].data());
    if (!symmetric) return;
    for (std::ptrdiff_t j = 0; j < layout.nodes(2).occupied(); j += stride())
        store(load(factors[1].data() + j), factors[2].data() + j);
    moments[2] = moments[1];
}

template <bool Squared>
HWY_INLINE void perturb_axis(const Nodes& nodes, double u, const Maxwellian::Quadratic polynomial,
                             double* factor) {
    for (std::ptrdiff_t j = 0; j < nodes.occupied(); j += stride()) {
        Vec p = value_at(polynomial, hn::Sub(load(nodes.centre.data() + j), broadcast(u)));
        if (Squared) p = hn::MulAdd(hn::Mul(broadcast(0.5), p), p, p);
        const Vec g = load(factor + j);
        store(hn::Max(hn::MulAdd(p, g, g), zero()), factor + j);
    }
}

void perturb(const Layout& layout, const Vector3& u,
             const std::array<Maxwellian::Quadratic, 3>& polynomials,
             std::array<Buffer, 3>& factors) {
    for (int a = 0; a < 3; ++a)
        perturb_axis<false>(layout.nodes(a), u[a], polynomials[a], factors[a].data());
}

void nudge(const Layout& layout, const Vector3& u,
           const std::array<Maxwellian::Quadratic, 3>& steps, std::array<Buffer, 3>& factors,
           std::array<Maxwellian::AxisMoments, 3>& moments) {
    for (int a = 0; a < 3; ++a)
        perturb_axis<true>(layout.nodes(a), u[a], steps[a], factors[a].data());
    for (int a = 0; a < 3; ++a) moments[a] = moments_of(layout.nodes(a), u[a], factors[a].data());
}

}  // namespace parakin::velocity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::velocity {

HWY_EXPORT(evaluate);
HWY_EXPORT(perturb);
HWY_EXPORT(nudge);

void evaluate_gaussians(const Layout& layout, const Vector3& u,
                        const std::array<Maxwellian::Quadratic, 3>& exponents, int first_measured,
                        std::array<Buffer, 3>& g, std::array<Maxwellian::AxisMoments, 3>& moments) {
    HWY_DYNAMIC_DISPATCH(evaluate)(layout, u, exponents, first_measured, g, moments);
}

void nudge_gaussians(const Layout& layout, const Vector3& u,
                     const std::array<Maxwellian::Quadratic, 3>& steps, std::array<Buffer, 3>& g,
                     std::array<Maxwellian::AxisMoments, 3>& moments) {
    HWY_DYNAMIC_DISPATCH(nudge)(layout, u, steps, g, moments);
}

void perturb_gaussians(const Layout& layout, const Vector3& u,
                       const std::array<Maxwellian::Quadratic, 3>& polynomials,
                       std::array<Buffer, 3>& g) {
    HWY_DYNAMIC_DISPATCH(perturb)(layout, u, polynomials, g);
}

}  // namespace parakin::velocity
#endif
