#include "setup/model.hpp"

#include <algorithm>
#include <cmath>

#include "kinetic/operators.hpp"
#include "setup/ends.hpp"

namespace parakin::setup {

Gas gas_of(const ModelSettings& model) {
    const double prandtl = kinetic::operator_of(model.collisions).prandtl.value_or(model.prandtl);
    return {model.knudsen, prandtl, model.collision_rate, model.viscosity_index};
}

bool is_forced(const ModelSettings& model) {
    return model.poisson.enabled || !std::ranges::all_of(model.force, &Formula::is_zero);
}

StepRule step_rule(const Settings& settings) {
    return {settings.time.duration() / settings.time.fine_steps.value_or(1),
            settings.kinetic.cfl,
            settings.kinetic.order,
            space_axis(settings.space, 0).narrowest(),
            settings.velocity.axes,
            settings.space.y ? space_axis(settings.space, 1).narrowest() : 0,
            choose_methods(settings).force_flux};
}

double flow_duration(const Settings& settings) {
    return settings.follows_time() ? settings.time.duration() : HUGE_VAL;
}

std::optional<field::Poisson> make_poisson(const Case& run) {
    const Settings& settings = run.settings;
    if (!settings.model.poisson.enabled) return std::nullopt;
    const PoissonSettings& poisson = settings.model.poisson;
    std::array<field::Poisson::End, 2> ends;
    for (int side = 0; side < 2 && !settings.space.periodic(); ++side) {
        const BoundarySettings& end = settings.space.boundary[side];
        ends[side].closed = keeps_its_gas(end);
        if (run.methods.field_conditions[side] == FieldCondition::dirichlet)
            ends[side].potential = [=](double time) { return poisson.potential_at(side, time); };
    }
    return field::Poisson(space_axis(settings.space, 0), poisson.debye_length, poisson.background,
                          std::move(ends));
}

field::Force make_force(const Case& run, const grid::Grid& grid) {
    return {grid, run.settings.model.force, run.settings.time.start, make_poisson(run)};
}

}  // namespace parakin::setup
