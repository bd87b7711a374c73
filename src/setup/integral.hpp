// From the settings to the Boltzmann integral's method.
#pragma once

#include "parakin/core/settings.hpp"

namespace parakin::setup {

/// `kinetic.integral`, with auto decided.
IntegralKind chosen_integral(const Settings& settings);
int chosen_directions(const Settings& settings);
bool uses_carleman(const Settings& settings);

/// Whether this build has FFTW.
bool has_radial_integral();
/// Throws InputError if this build lacks the integral.
void require_built(const Settings& settings);

}  // namespace parakin::setup
