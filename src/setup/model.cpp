#include "setup/model.hpp"

#include "kinetic/operators.hpp"
#include "setup/ends.hpp"

namespace parakin {
namespace {

double prandtl_of(const ModelSettings& model) {
    return kinetic::operator_of(model.collisions).prandtl.value_or(model.prandtl);
}

}  // namespace

double ModelSettings::conductivity(const Primitive& state) const {
    return setup::gas_of(*this).transport(state).conductivity;
}

double ModelSettings::viscosity(const Primitive& state) const {
    return setup::gas_of(*this).transport(state).viscosity;
}

double ModelSettings::rate(double density, double temperature) const {
    return setup::gas_of(*this).rate(density, temperature);
}

bool ModelSettings::can_be_reduced() const {
    return kinetic::operator_of(collisions).sums != kinetic::Operator::whole_f;
}

namespace setup {

Gas gas_of(const ModelSettings& model) {
    return {model.knudsen, prandtl_of(model), model.collision_rate, model.viscosity_index};
}

StepRule step_rule(const Settings& settings) {
    return {settings.time.duration() / settings.time.fine_steps.value_or(1),
            settings.kinetic.cfl,
            settings.kinetic.order,
            space_axis(settings.space, 0).narrowest(),
            settings.velocity.axes,
            settings.space.y ? space_axis(settings.space, 1).narrowest() : 0};
}

std::optional<field::Poisson> make_poisson(const Settings& settings) {
    if (!settings.model.poisson.enabled) return std::nullopt;
    const PoissonSettings& poisson = settings.model.poisson;
    std::array<field::Poisson::End, 2> ends;
    for (int side = 0; side < 2 && !settings.space.periodic(); ++side) {
        const BoundarySettings& end = settings.space.boundary[side];
        ends[side].closed = keeps_its_gas(end);
        if (poisson.chosen_condition(side, end.type) == FieldCondition::dirichlet)
            ends[side].potential = [=](double time) { return poisson.potential_at(side, time); };
    }
    return field::Poisson(space_axis(settings.space, 0), poisson.debye_length, poisson.background,
                          std::move(ends));
}

field::Force make_force(const Settings& settings, const grid::Grid& grid) {
    return {grid, settings.model.force, settings.time.start, make_poisson(settings)};
}

}  // namespace setup
}  // namespace parakin
