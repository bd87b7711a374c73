#include "setup/model.hpp"

#include "kinetic/operators.hpp"

namespace parakin {
namespace {

double prandtl_of(const ModelSettings& model) {
    return kinetic::operator_of(model.collisions).prandtl.value_or(model.prandtl);
}

}  // namespace

double ModelSettings::conductivity(const Primitive& state) const {
    return conductivity_of(viscosity(state), prandtl_of(*this));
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
            settings.space.axis.width(),
            settings.velocity.axes,
            settings.space.y ? settings.space.y->width() : 0};
}

std::optional<field::Poisson> make_poisson(const Settings& settings) {
    if (!settings.model.poisson.enabled) return std::nullopt;
    return field::Poisson(settings.space, settings.model.poisson);
}

field::Force make_force(const Settings& settings, const grid::Grid& grid) {
    return {grid, settings.model.force, settings.time.start, make_poisson(settings)};
}

}  // namespace setup
}  // namespace parakin
