// The checks that involve several keys, or a formula on the grid.
#pragma once

#include <functional>
#include <string>

#include "input/faults.hpp"
#include "parakin/core/settings.hpp"

namespace parakin::input {

/// `sound(prefix)` says whether all keys that start so have passed their own checks. A rule about
/// others is skipped, so that one slip gives one message.
void check_rules(const Settings& settings, const std::function<bool(const std::string&)>& sound,
                 Faults& faults);

/// Those of the bodies and the ends that `check_rules` puts off on a large 2D grid, which may yet
/// be refused for its size. Throws InputError.
void check_large_grid(const Settings& settings);

/// The part of that which refuses choices that do not go together.
void check_combinations(const Settings& settings,
                        const std::function<bool(const std::string&)>& sound, Faults& faults);

}  // namespace parakin::input
