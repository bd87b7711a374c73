// The initial distribution: a sum of parts, each built on its own.
#pragma once

#include <vector>

#include "parakin/core/settings.hpp"
#include "parakin/velocity/distribution.hpp"

namespace parakin::coupling {

/// Throws InputError where a part cannot be built.
void fill_initial(const Settings& settings, const velocity::Layout& layout,
                  velocity::Distribution f);

/// The moments of the parts as they are given, without storing f.
std::vector<Moments> initial_moments(const Settings& settings);

/// Throws InputError if those are not physical, or leave a periodic plasma charged.
void check_initial(const Settings& settings);

}  // namespace parakin::coupling
