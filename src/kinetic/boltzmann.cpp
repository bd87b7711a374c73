#include "parakin/kinetic/boltzmann.hpp"

#include <utility>

#include "parakin/kinetic/bgk.hpp"
#include "parakin/velocity/combine.hpp"

namespace parakin::kinetic {

CollisionFactory Boltzmann::factory(const Settings& settings, const velocity::Layout& layout) {
    return [&, tables = std::make_shared<const SpectralTables>(settings)] {
        return std::make_unique<Boltzmann>(settings, layout, tables);
    };
}

Boltzmann::Boltzmann(const Settings& settings, const velocity::Layout& layout,
                     std::shared_ptr<const SpectralTables> tables)
    : knudsen_(settings.model.knudsen),
      passes_(settings.kinetic.order),
      integral_(std::move(tables), layout),
      projector_(layout),
      maxwellian_(layout, settings.kinetic.maxwellian),
      lagging_(layout, settings.kinetic.maxwellian),
      target_(layout),
      conservation_(settings, layout),
      rate_(layout.slab_size()) {}

Collided Boltzmann::collide(const double* before, double dt, int /*cell*/, double* after) {
    const Moments moments = projector_.project(before);
    if (!maxwellian_.fit(primitive(moments))) return {moments, false};
    for (int pass = 0; pass < passes_; ++pass) {
        const Moments lagging = projector_.project(after);
        if (!lagging_.fit(primitive(lagging))) return {lagging, false};
        const double beta = integral_.evaluate(after, lagging_, rate_.data());

        // f = keep · f* + gain · (p + Q(p)/β − M[p] + M[f]), in which nothing grows as ε → 0.
        const auto [gain, keep] = Relaxation(beta * dt / knudsen_);
        velocity::combine(std::ssize(rate_.span()), {keep, before}, {gain, after},
                          {gain / beta, rate_.data()}, after);
        target_.clear();
        target_.add(maxwellian_, gain);
        target_.add(lagging_, -gain);
        target_.blend(1, after, after);
        if (!conservation_.restore(maxwellian_, after)) return {moments, false};
    }
    return {moments, true};
}

}  // namespace parakin::kinetic
