// The checks that involve several keys, or a formula on the grid.
#pragma once

#include <functional>
#include <string>

#include "grid/grid.hpp"
#include "input/faults.hpp"
#include "parakin/core/settings.hpp"

namespace parakin::input {

/// `is_valid(prefix)` says whether all keys that start so have passed their own checks. A rule
/// about a faulty key is skipped, so that one slip gives one message.
void check_rules(const Settings& settings, const std::function<bool(const std::string&)>& is_valid,
                 Faults& faults);

/// Checks the bodies and the ends of a large 2D grid. `check_rules` puts that off, since such a
/// grid may yet be refused for its size. Throws InputError.
void check_large_grid(const Settings& settings, const grid::Grid& whole);

/// The part of `check_rules` that refuses choices that do not go together.
void check_combinations(const Settings& settings,
                        const std::function<bool(const std::string&)>& is_valid, Faults& faults);

}  // namespace parakin::input
