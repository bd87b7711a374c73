// From the settings to the gas, the force and the step, which both scales share.
#pragma once

#include "core/time_step.hpp"
#include "field/force.hpp"
#include "gas/gas.hpp"
#include "setup/case.hpp"

namespace parakin::setup {

Gas gas_of(const ModelSettings& model);
/// Whether a given force or Poisson's field acts on the gas.
bool is_forced(const ModelSettings& model);

StepRule step_rule(const Settings& settings);
/// How long the gas has flowed by the end of a run. In a steady flow that time is infinite.
double flow_duration(const Settings& settings);
/// Nothing, if the run has no such field.
std::optional<field::Poisson> make_poisson(const Case& run);
field::Force make_force(const Case& run, const grid::Grid& grid);

}  // namespace parakin::setup
