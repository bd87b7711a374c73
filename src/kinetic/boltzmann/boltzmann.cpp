#include "kinetic/boltzmann/boltzmann.hpp"

#include <algorithm>
#include <utility>

#include "kinetic/boltzmann/carleman.hpp"
#include "kinetic/boltzmann/linearised.hpp"
#include "kinetic/boltzmann/radial.hpp"
#include "kinetic/relaxation/bgk.hpp"
#include "velocity/combine.hpp"

namespace parakin::kinetic {
namespace {

using velocity::combine;
using velocity::Maxwellian;

template <class Method, class Tables>
IntegralFactory sharing_tables(std::shared_ptr<const Tables> tables,
                               const velocity::Layout& layout) {
    return [tables, &layout] { return std::make_unique<Method>(tables, layout); };
}

IntegralFactory spectral_integrals(const Physics& physics, const velocity::Layout& layout) {
#ifdef PARAKIN_HAS_FFTW
    if (physics.integral == IntegralKind::radial) {
        return sharing_tables<RadialIntegral>(
            std::make_shared<const RadialTables>(physics, layout.axes()), layout);
    }
#endif
    return sharing_tables<CarlemanIntegral>(
        physics.tables ? physics.tables
                       : std::make_shared<const CarlemanTables>(physics, layout, grid::alone()),
        layout);
}

IntegralFactory linearised_integrals(const Physics& physics, const velocity::Layout& layout) {
    return sharing_tables<LinearisedIntegral>(
        std::make_shared<const LinearisedTables>(physics, layout), layout);
}

}  // namespace

CollisionFactory Boltzmann::factory(const Physics& physics, const velocity::Layout& layout) {
    const IntegralFactory spectral = spectral_integrals(physics, layout);
    if (physics.holding_cells == 0) {
        return [=, &layout] {
            return std::make_unique<Boltzmann>(physics, layout, Integrals{spectral(), {}, {}});
        };
    }
    const IntegralFactory linearised = linearised_integrals(physics, layout);
    const auto held =
        std::make_shared<velocity::SlabArray>(layout.slab_size(), physics.holding_cells);
    return [=, &layout] {
        return std::make_unique<Boltzmann>(physics, layout,
                                           Integrals{spectral(), linearised(), held});
    };
}

CollisionFactory Boltzmann::linearised_factory(const Physics& physics,
                                               const velocity::Layout& layout) {
    return [physics, &layout, linearised = linearised_integrals(physics, layout)] {
        return std::make_unique<Boltzmann>(physics, layout, Integrals{{}, linearised(), {}});
    };
}

Boltzmann::Boltzmann(const Physics& physics, const velocity::Layout& layout, Integrals integrals)
    : knudsen_(physics.gas.knudsen),
      passes_(physics.order),
      kernel_(physics, layout.axes()),
      integrals_(std::move(integrals)),
      projector_(layout),
      maxwellian_(layout, physics.maxwellian),
      lagging_(layout, physics.maxwellian),
      conservation_(physics.maxwellian, layout),
      rate_(layout.slab_size()) {}

void Boltzmann::take_rate(const double* slab, const Maxwellian& maxwellian) {
    (integrals_.linearised ? integrals_.linearised : integrals_.spectral)
        ->evaluate(slab, maxwellian, rate_.data());
}

Collided Boltzmann::collide(const double* before, double dt, int cell, double* after) {
    const auto size = std::ssize(rate_.span());
    double* held = integrals_.held ? (*integrals_.held)[cell] : nullptr;
    const bool renews = held != nullptr && renews_;
    if (renews) std::fill_n(held, size, 0.0);  // for a cell that does not get as far as an integral

    const Moments moments = projector_.project(before);
    if (!maxwellian_.fit(primitive(moments)) || !lagging_.fit(primitive(projector_.project(after))))
        return {moments, Collided::no_equilibrium};
    for (int pass = 0; pass < passes_; ++pass) {
        const Maxwellian& of_p = pass == 0 ? lagging_ : maxwellian_;
        const double density = of_p.state().density, beta = kernel_.largest_frequency(of_p.state());
        take_rate(after, of_p);
        if (renews && pass == 0) {
            integrals_.spectral->evaluate(after, of_p, held);
            combine(size, {1 / (density * beta), held}, {-1 / (density * beta), rate_.data()},
                    held);
        }
        const auto [stiffness, gain, keep] = Relaxation(beta * dt / knudsen_);
        combine(size, {keep, before}, {gain, after}, {gain / beta, rate_.data()},
                {gain * density, held}, after);
        if (!conservation_.restore(maxwellian_, after)) return {moments, Collided::no_equilibrium};
    }
    return {moments, Collided::done};
}

// The frequency is exact for a molecule at rest, and bounds the law of the kernel for the others.
Frequency Boltzmann::find_target(const double* f, double* out) {
    const Primitive gas = primitive(projector_.project(f));
    if (!maxwellian_.fit(gas)) return {};
    take_rate(f, maxwellian_);
    const FrequencyLaw& law = kernel_.frequency();
    const double at_rest = kernel_.rate(gas) * law.at(0);
    combine(std::ssize(rate_.span()), {1, f}, {1 / at_rest, rate_.data()}, out);
    if (!conservation_.restore(maxwellian_, out)) return {};
    return {at_rest / knudsen_,
            (1 - law.constant / law.at(0)) / (FrequencyLaw::offset * gas.temperature)};
}

}  // namespace parakin::kinetic
