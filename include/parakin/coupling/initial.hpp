// The initial distribution: a sum of Maxwellians, each built on its own.
#pragma once

#include "parakin/core/settings.hpp"
#include "parakin/velocity/distribution.hpp"

namespace parakin::coupling {

/// Throws InputError where the velocity grid cannot represent a part.
void fill_initial(const Settings& settings, const velocity::Layout& layout,
                  velocity::Distribution f);

}  // namespace parakin::coupling
