#include "kinetic/boltzmann/boltzmann.hpp"

#include <algorithm>
#include <utility>

#include "kinetic/boltzmann/carleman.hpp"
#include "kinetic/boltzmann/radial.hpp"
#include "kinetic/boltzmann/surrogate.hpp"
#include "kinetic/relaxation/bgk.hpp"
#include "velocity/combine.hpp"

namespace parakin::kinetic {
namespace {

// The spectral error leaves ripples in the tails, whose negative part breaks the H theorem. Where
// the grid resolves f, the ripples are tiny beside the step's change, weight · rate, and are cut
// off. The large ripples of a coarse grid cancel in the moments, so cutting them off would do harm.
void cut_ripples(std::span<const double> rate, double weight, double tiny, double* slab) {
    const auto [lowest, highest] = std::minmax_element(rate.begin(), rate.end());
    const double most = tiny * weight * std::max(-*lowest, *highest);
    for (std::size_t k = 0; k < rate.size(); ++k) slab[k] += std::clamp(-slab[k], 0.0, most);
}

template <class Method, class Tables>
IntegralFactory sharing_tables(std::shared_ptr<const Tables> tables,
                               const velocity::Layout& layout) {
    return [tables, &layout] { return std::make_unique<Method>(tables, layout); };
}

}  // namespace

IntegralFactory integral_factory(const Physics& physics, const velocity::Layout& layout) {
#ifdef PARAKIN_HAS_FFTW
    if (physics.integral == IntegralKind::radial) {
        return sharing_tables<RadialIntegral>(
            std::make_shared<const RadialTables>(physics, layout.axes()), layout);
    }
#endif
    return sharing_tables<CarlemanIntegral>(std::make_shared<const CarlemanTables>(physics, layout),
                                            layout);
}

CollisionFactory Boltzmann::factory(const Physics& physics, const velocity::Layout& layout) {
    return [physics, &layout, integral = integral_factory(physics, layout)] {
        return std::make_unique<Boltzmann>(physics, layout, integral());
    };
}

CollisionFactory Boltzmann::coarse_factory(const Physics& physics, const velocity::Layout& fine,
                                           const velocity::Layout& coarse) {
    auto tables = std::make_shared<const SurrogateTables>(physics, fine);
    return [physics, &coarse, tables] {
        return std::make_unique<Boltzmann>(
            physics, coarse, std::make_unique<Surrogate>(physics.gas, tables, coarse));
    };
}

Boltzmann::Boltzmann(const Physics& physics, const velocity::Layout& layout,
                     std::unique_ptr<Integral> integral)
    : knudsen_(physics.gas.knudsen),
      viscosity_index_(physics.gas.viscosity_index.value()),
      passes_(physics.order),
      integral_(std::move(integral)),
      projector_(layout),
      maxwellian_(layout, physics.maxwellian),
      lagging_(layout, physics.maxwellian),
      target_(layout),
      conservation_(physics.maxwellian, layout),
      rate_(layout.slab_size()) {}

Collided Boltzmann::collide(const double* before, double dt, int /*cell*/, double* after) {
    const Moments moments = projector_.project(before);
    if (!maxwellian_.fit(primitive(moments))) return {moments, Collided::no_equilibrium};
    for (int pass = 0; pass < passes_; ++pass) {
        if (!lagging_.fit(primitive(projector_.project(after))))
            return {moments, Collided::no_equilibrium};
        const double beta = integral_->evaluate(after, lagging_, rate_.data());

        // f = keep · f* + gain · (p + Q(p)/β − M[p] + M[f]), in which nothing grows as ε → 0.
        const auto [stiffness, gain, keep] = Relaxation(beta * dt / knudsen_);
        velocity::combine(std::ssize(rate_.span()), {keep, before}, {gain, after},
                          {gain / beta, rate_.data()}, after);
        target_.clear();
        target_.add(maxwellian_, gain);
        target_.add(lagging_, -gain);
        target_.blend(1, after, after);
        if (const double tiny = integral_->ripples(); tiny > 0)
            cut_ripples(rate_.span(), gain / beta, tiny, after);
        if (!conservation_.restore(maxwellian_, after)) return {moments, Collided::no_equilibrium};
    }
    return {moments, Collided::done};
}

// The frequency is exact for a molecule at rest in a Maxwellian, and an upper bound for the others.
Frequency Boltzmann::find_target(const double* f, double* out) {
    const Primitive state = primitive(projector_.project(f));
    if (!maxwellian_.fit(state)) return {};
    integral_->evaluate(f, maxwellian_, rate_.data());
    const double power = 1 - viscosity_index_;
    const double at_rest = kernel_constant(viscosity_index_) * state.density *
                           std::pow(2 * state.temperature, power) * std::tgamma(1.5 + power) /
                           std::tgamma(1.5);
    velocity::combine(std::ssize(rate_.span()), {1, f}, {1 / at_rest, rate_.data()}, out);
    if (!conservation_.restore(maxwellian_, out)) return {};
    return {at_rest / knudsen_, power * std::numbers::pi / (4 * state.temperature)};
}

}  // namespace parakin::kinetic
