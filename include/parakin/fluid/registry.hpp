// From the settings to the coarse propagator.
#pragma once

#include <memory>

#include "parakin/core/coarse_model.hpp"
#include "parakin/core/settings.hpp"

namespace parakin::fluid {

std::unique_ptr<CoarseModel> make_coarse_model(const Settings& settings);

}  // namespace parakin::fluid
