// The checks that involve several keys, or a formula on the grid.
#pragma once

#include <functional>
#include <string>

#include "parakin/core/settings.hpp"
#include "parakin/input/faults.hpp"

namespace parakin::input {

/// `sound(prefix)` says whether all keys that start so have passed their own checks. A rule about
/// others is skipped, so that one slip gives one message.
void check_rules(const Settings& settings, const std::function<bool(const std::string&)>& sound,
                 Faults& faults);

/// The part of that which refuses choices that do not go together.
void check_combinations(const Settings& settings,
                        const std::function<bool(const std::string&)>& sound, Faults& faults);

}  // namespace parakin::input
