#include "setup/methods.hpp"

#include <algorithm>

#include "kinetic/operators.hpp"
#include "setup/fluid.hpp"

namespace parakin::setup {
namespace {

template <class Kind>
Kind or_else(Kind named, Kind usual) {
    return named == Kind::automatic ? usual : named;
}

}  // namespace

bool can_be_reduced(const Settings& settings) {
    return kinetic::operator_of(settings.model.collisions)
        .closes_on_sums(settings.space.dimensions());
}

Methods choose_methods(const Settings& settings) {
    const KineticSettings& kinetic = settings.kinetic;
    const PararealSettings& parareal = settings.parareal;
    const bool boltzmann = settings.model.collisions == CollisionKind::boltzmann;
    const bool linearised = settings.model.collisions == CollisionKind::linearised_boltzmann;
    const bool iterates = settings.is_parallel_in_time();
    Methods methods{};

    methods.full_layout = settings.velocity.layout == LayoutChoice::full ||
                          !settings.output.distribution.empty() || !can_be_reduced(settings);
    methods.quartic_layout = linearised && !methods.full_layout;
    const bool as_the_paper = kinetic.maxwellian == MaxwellianKind::pointwise;
    methods.force_flux =
        kinetic.force_flux.value_or(as_the_paper ? ForceFlux::rusanov : ForceFlux::conservative);

    methods.integral =
        boltzmann ? or_else(kinetic.integral, IntegralKind::carleman) : IntegralKind::carleman;
    methods.uses_carleman = boltzmann && methods.integral == IntegralKind::carleman;
    methods.directions = kinetic.directions.value_or(methods.uses_carleman ? 32 : 16);
    methods.integral_every = boltzmann && settings.follows_time() ? kinetic.integral_every : 1;
    methods.can_use_symmetry = boltzmann ? methods.uses_carleman : linearised || settings.space.y;

    const bool coarse_euler = iterates && !fluid_kind(settings.fluid.model).viscous;
    methods.fluid_order = settings.fluid.order.value_or(coarse_euler ? 1 : kinetic.order);

    const PoissonSettings& poisson = settings.model.poisson;
    for (int side = 0; side < 2; ++side) {
        const bool has_potential = poisson.potential[side] != 0 || poisson.timed_potential[side];
        const bool mirrors = settings.space.boundary[side].type == BoundaryType::specular;
        methods.field_conditions[side] =
            or_else(poisson.condition[side], mirrors && !has_potential ? FieldCondition::neumann
                                                                       : FieldCondition::dirichlet);
    }

    methods.coarse = or_else(
        parareal.coarse, boltzmann && parareal.matching ? CoarseKind::kinetic : CoarseKind::fluid);
    methods.kinetic_coarse = iterates && methods.coarse == CoarseKind::kinetic;
    methods.matching = iterates && (parareal.matching || methods.kinetic_coarse);
    const int slices = settings.time.slices;
    methods.window = iterates ? std::min(slices, parareal.window.value_or(slices)) : slices;
    methods.most_iterations = std::min(methods.window, parareal.max_iterations.value_or(slices));
    return methods;
}

}  // namespace parakin::setup
