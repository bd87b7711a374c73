#include "parakin/kinetic/boltzmann.hpp"

#include <algorithm>
#include <utility>

#include "parakin/kinetic/bgk.hpp"
#include "parakin/velocity/combine.hpp"

namespace parakin::kinetic {
namespace {

// The spectral error leaves ripples in the tails, whose negative part breaks the H theorem. Where
// the grid resolves f they are tiny beside the step's change, weight · rate, and are cut off. The
// large ones of a coarse grid cancel in the moments, so cutting those off would do harm.
void lift_ripples(std::span<const double> rate, double weight, double* slab) {
    constexpr double tiny = 5e-5;
    const auto [lowest, highest] = std::minmax_element(rate.begin(), rate.end());
    const double most = tiny * weight * std::max(-*lowest, *highest);
    for (std::size_t k = 0; k < rate.size(); ++k) slab[k] += std::clamp(-slab[k], 0.0, most);
}

}  // namespace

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
        lift_ripples(rate_.span(), gain / beta, after);
        if (!conservation_.restore(maxwellian_, after)) return {moments, false};
    }
    return {moments, true};
}

}  // namespace parakin::kinetic
