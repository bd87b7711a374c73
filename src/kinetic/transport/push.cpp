#include "kinetic/transport/push.hpp"

#include <algorithm>
#include <cmath>

#include "parakin/core/moments.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kinetic/transport/push.cpp"
#include <hwy/foreach_target.h>

#include "velocity/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::kinetic::HWY_NAMESPACE {
using namespace simd::HWY_NAMESPACE;

// Σ f and Σ f vx of the nodes that have a face ahead; and Σ g, Σ g vx and Σ g vx² of those faces,
// where g is φ times their length.
struct Balance {
    std::array<double, 2> nodes;
    Vector3 faces;
};

HWY_INLINE Balance sum_powers(const velocity::Nodes& nodes, const Crossings& crossings,
                              const double* marginal, const double* faces) {
    Vec f0 = zero(), f1 = zero(), g0 = zero(), g1 = zero(), g2 = zero();
    for (std::ptrdiff_t j = 0; j < nodes.padded; j += stride()) {
        const Vec length = load(crossings.length.data() + j);
        const Vec f = hn::IfThenElseZero(hn::Gt(length, zero()), load(marginal + j));
        f0 = hn::Add(f0, f);
        f1 = hn::MulAdd(load(nodes.centre.data() + j), f, f1);
        const Vec vx = load(crossings.place.data() + j);
        const Vec g = hn::Mul(length, load(faces + j));
        const Vec vg = hn::Mul(vx, g);
        g0 = hn::Add(g0, g);
        g1 = hn::Add(g1, vg);
        g2 = hn::MulAdd(vx, vg, g2);
    }
    return {{total(f0), total(f1)}, {total(g0), total(g1), total(g2)}};
}

// Σ g s and Σ g s c likewise, where s is c = vx − mean within ±cut.
HWY_INLINE std::array<double, 2> sum_cut(const Crossings& crossings, const double* faces,
                                         double mean, double cut) {
    Vec s0 = zero(), s1 = zero();
    for (std::ptrdiff_t j = 0, width = std::ssize(crossings.place.span()); j < width;
         j += stride()) {
        const Vec g = hn::Mul(load(crossings.length.data() + j), load(faces + j));
        const Vec c = hn::Sub(load(crossings.place.data() + j), broadcast(mean));
        const Vec gs = hn::Mul(g, hn::Min(hn::Max(c, broadcast(-cut)), broadcast(cut)));
        s0 = hn::Add(s0, gs);
        s1 = hn::MulAdd(c, gs, s1);
    }
    return {total(s0), total(s1)};
}

Push fit_push(const velocity::Nodes& nodes, const Crossings& crossings, double courant,
              const double* marginal, const double* faces, PushLimits limits) {
    constexpr double linear_part = 0.7;  // of the swing; the rest makes up for the cut-off
    const Push plain = Push::upwind(courant);
    const auto [f, phi] = sum_powers(nodes, crossings, marginal, faces);
    if (!(f[0] > 0 && phi[0] > 0) || is_vacuum(phi[0])) return plain;

    // The work is done at the faces. The weights must take `excess` off their mean.
    const double per_mass = 1 / phi[0];
    const double mean = phi[1] * per_mass;
    const double variance = phi[2] * per_mass - mean * mean;
    const double excess =
        mean - f[1] / f[0] - (limits.whole_step ? 0.5 * nodes.spacing * courant : 0);
    const double scale = plain.constant * std::min(f[0] * per_mass, 2.0);
    const double most = std::clamp(limits.part / scale - 1, 0.0, limits.swing);
    const double length = nodes.axis.upper - nodes.axis.lower;
    const double cut = std::min(length, linear_part * most * variance / std::abs(excess));
    if (!(cut > 1e-9 * nodes.spacing)) return plain;

    const auto [sum, covariance] = sum_cut(crossings, faces, mean, cut);
    if (!(covariance > 0)) return plain;
    const double offset = sum * per_mass;
    const double steepest = most / (cut + std::abs(offset));
    const double beta = std::clamp(excess * phi[0] / covariance, -steepest, steepest);
    const double middle = scale * (1 + beta * offset);
    const double swing = scale * std::abs(beta) * cut;
    return {plain.direction, middle + scale * beta * mean, -scale * beta, middle - swing,
            middle + swing};
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::kinetic {

HWY_EXPORT(fit_push);

Crossings::Crossings(const velocity::Nodes& nodes, int direction, Values values)
    : place(nodes.padded), open(nodes.padded), length(nodes.padded) {
    for (int j = 1; j < nodes.axis.cells; ++j) {
        const int below = nodes.position(j - 1), above = nodes.position(j);
        const int from = direction > 0 ? below : above;
        const double gap = (nodes.centre[above] - nodes.centre[below]) / nodes.spacing;
        place[from] = 0.5 * (nodes.centre[below] + nodes.centre[above]);
        open[from] = values == Values::weighted ? 1 / nodes.weight[from] : 1;
        length[from] = nodes.axis.is_uniform() ? 1 : open[from] * gap;
    }
}

Push Push::upwind(double courant) {
    const double part = std::abs(courant);
    return {courant > 0 ? 1 : -1, part, 0, part, part};
}

Push conservative_push(const velocity::Nodes& nodes, const Crossings& crossings, double courant,
                       const double* marginal, const double* faces, PushLimits limits) {
    return HWY_DYNAMIC_DISPATCH(fit_push)(nodes, crossings, courant, marginal, faces, limits);
}

}  // namespace parakin::kinetic
#endif
