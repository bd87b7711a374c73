// What the Boltzmann integral costs.
#pragma once

#include <string>

#include "parakin/core/settings.hpp"

namespace parakin::benchmark {

/// "integral" and "transforms": the seconds of one evaluation, and of its FFTs alone. "tables":
/// bytes.
double measure_spectral(const std::string& kind, const Settings& settings);

}  // namespace parakin::benchmark
