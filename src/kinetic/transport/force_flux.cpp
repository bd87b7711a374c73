#include "kinetic/transport/force_flux.hpp"

#include <algorithm>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kinetic/transport/force_flux.cpp"
#include <hwy/foreach_target.h>

#include "kinetic/transport/force_flux-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::kinetic::HWY_NAMESPACE {

struct Bell {
    double mass;
    double mean;
    double variance;
};

// The shape of weight(j) over the velocities v, to whose squares extra(j) is added.
template <class Weight, class Extra>
HWY_INLINE Bell bell_of(std::ptrdiff_t size, const double* v, Weight weight, Extra extra) {
    Vec s0 = zero(), s1 = zero(), s2 = zero();
    for (std::ptrdiff_t j = 0; j < size; j += stride()) {
        const Vec g = weight(j), place = load(v + j);
        s0 = hn::Add(s0, g);
        s1 = hn::MulAdd(place, g, s1);
        s2 = hn::MulAdd(hn::MulAdd(place, place, extra(j)), g, s2);
    }
    const double mass = total(s0), per_mass = 1 / mass, mean = total(s1) * per_mass;
    return {mass, mean, total(s2) * per_mass - mean * mean};
}

// For s or for s²: its mean under the flux, and its covariances with v and with the square of
// v − mean.
struct Response {
    double mean;
    double first;
    double second;
};

HWY_INLINE std::array<Response, 2> responses(const VelocityFaces& faces, const double* values,
                                             const Bell& flux, double cut) {
    Vec s0 = zero(), s1 = zero(), s2 = zero(), t0 = zero(), t1 = zero(), t2 = zero();
    for (std::ptrdiff_t j = 0, size = std::ssize(faces.place.span()); j < size; j += stride()) {
        const Vec c = hn::Sub(load(faces.place.data() + j), broadcast(flux.mean));
        const Vec square =
            hn::MulAdd(c, c, hn::Sub(load(faces.spread.data() + j), broadcast(flux.variance)));
        const Vec s = within(c, cut);
        const Vec gs = hn::Mul(hn::Mul(load(faces.length.data() + j), load(values + j)), s);
        const Vec gss = hn::Mul(gs, s);
        s0 = hn::Add(s0, gs);
        s1 = hn::MulAdd(c, gs, s1);
        s2 = hn::MulAdd(square, gs, s2);
        t0 = hn::Add(t0, gss);
        t1 = hn::MulAdd(c, gss, t1);
        t2 = hn::MulAdd(square, gss, t2);
    }
    const double per_mass = 1 / flux.mass;
    return {{{total(s0) * per_mass, total(s1) * per_mass, total(s2) * per_mass},
             {total(t0) * per_mass, total(t1) * per_mass, total(t2) * per_mass}}};
}

// Σ v² f and Σ v³ f change by the mean and the variance of the flux. Those must be the gas's own.
FluxWeights fit_weights(const velocity::Nodes& nodes, const VelocityFaces& faces, double courant,
                        const double* marginal, const double* face_marginal, FluxLimits limits) {
    const FluxWeights plain = FluxWeights::upwind(courant);
    const double* length = faces.length.data();
    const Bell gas = bell_of(
        nodes.padded, nodes.centre.data(),
        [=](std::ptrdiff_t j) HWY_ATTR {
            return hn::IfThenElseZero(hn::Gt(load(length + j), zero()), load(marginal + j));
        },
        [](std::ptrdiff_t /*j*/) HWY_ATTR { return zero(); });
    const Bell flux = bell_of(
        nodes.padded, faces.place.data(),
        [=](std::ptrdiff_t j)
            HWY_ATTR { return hn::Mul(load(length + j), load(face_marginal + j)); },
        [&](std::ptrdiff_t j) HWY_ATTR { return load(faces.spread.data() + j); });
    if (!(gas.mass > 0 && flux.mass > 0) || is_vacuum(flux.mass)) return plain;

    const double gain = limits.whole_step ? nodes.spacing * courant : 0;
    const double excess = flux.mean - gas.mean - 0.5 * gain;
    const double lack = gas.variance + gain * gain / 12 + excess * excess - flux.variance;
    const double scale = plain.constant * std::min(gas.mass / flux.mass, 2.0);
    const double swing = std::clamp(limits.part / scale - 1, 0.0, limits.swing);

    // On a Gaussian without a cut, β would be excess/θ and γ would be lack/2θ². At the cut they get
    // these parts of the swing, and the rest makes up for the cut.
    constexpr double linear_part = 0.7, square_part = 0.5;
    const double theta = gas.variance;
    const double cut = std::min(
        {nodes.axis.upper - nodes.axis.lower, linear_part * swing * theta / std::abs(excess),
         std::sqrt(theta + square_part * swing * 2 * theta * theta / std::abs(lack))});
    if (!(cut > 1e-9 * nodes.spacing && theta > 0)) return plain;
    const auto [linear, square] = responses(faces, face_marginal, flux, cut);
    if (!(linear.first > 0)) return plain;

    const double linear_reach = cut + std::abs(linear.mean);
    double beta = std::clamp(excess / linear.first, -swing / linear_reach, swing / linear_reach);

    // γ comes with the change of β that keeps the work, and takes what is left of the swing.
    const double coupling = square.first / linear.first;
    const double effect = square.second - coupling * linear.second;
    const double square_reach =
        std::abs(coupling) * linear_reach + std::max(cut * cut - square.mean, square.mean);
    const double most = std::max(swing - std::abs(beta) * linear_reach, 0.0) / square_reach;
    // The floor lets γ fade out where s² can do nothing, as on a gas of one or two nodes.
    const double floor = 1e-3 * cut * cut * theta;
    const double wanted = (lack + beta * linear.second) * std::max(effect, 0.0) /
                          std::max(effect * effect, floor * floor);
    const double gamma = std::clamp(wanted, -most, most);
    beta += coupling * gamma;
    return {.direction = plain.direction,
            .constant = scale * (1 + beta * linear.mean - gamma * square.mean),
            .slope = -scale * beta,
            .curvature = scale * gamma,
            .mean = flux.mean,
            .cut = cut};
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::kinetic {

HWY_EXPORT(fit_weights);

VelocityFaces::VelocityFaces(const velocity::Nodes& nodes, int direction, Values values)
    : place(nodes.padded), open(nodes.padded), length(nodes.padded), spread(nodes.padded) {
    for (int j = 1; j < nodes.axis.cells; ++j) {
        const int below = nodes.position(j - 1), above = nodes.position(j);
        const int from = direction > 0 ? below : above;
        const double gap = nodes.centre[above] - nodes.centre[below];
        place[from] = 0.5 * (nodes.centre[below] + nodes.centre[above]);
        open[from] = values == Values::weighted ? 1 / nodes.weight[from] : 1;
        length[from] = nodes.axis.is_uniform() ? 1 : open[from] * gap / nodes.spacing;
        spread[from] = gap * gap / 12;
    }
}

FluxWeights FluxWeights::upwind(double courant) {
    return {courant > 0 ? 1 : -1, std::abs(courant)};
}

FluxWeights conservative_weights(const velocity::Nodes& nodes, const VelocityFaces& faces,
                                 double courant, const double* marginal,
                                 const double* face_marginal, FluxLimits limits) {
    return HWY_DYNAMIC_DISPATCH(fit_weights)(nodes, faces, courant, marginal, face_marginal,
                                             limits);
}

}  // namespace parakin::kinetic
#endif
