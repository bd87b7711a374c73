// The initial distribution: a sum of parts, each built on its own.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "setup/case.hpp"
#include "velocity/distribution.hpp"

namespace parakin::setup {

/// `global` gives the place of each cell of f in the domain. Throws InputError where a part cannot
/// be built.
void fill_initial(const Case& run, const velocity::Layout& layout, velocity::Distribution f,
                  const std::function<int(int)>& global = std::identity());

/// Whether the initial f of every cell passes a test, without storing f. It stops at the first
/// cell that fails.
bool all_initial_slabs(const Case& run, const velocity::Layout& layout,
                       const std::function<bool(const double* slab)>& holds);

/// The moments of the parts as they are given, without storing f. A body has none.
std::vector<Moments> initial_moments(const Case& run);

/// Whether any part comes from a saved state.
bool has_saved_start(const Settings& settings);

/// The largest temperature of any one stream in the initial data; infinite if that is not known, as
/// for a saved state.
double hottest_initial_stream(const Case& run);

struct CheckedInitial {
    std::vector<Moments> moments;
    std::optional<std::string> warning;  ///< of an f that is far from positive, or was not saved
};

/// The initial moments. Throws InputError if they are not physical, or leave a net charge in a
/// plasma that must be neutral.
CheckedInitial check_initial(const Case& run);

}  // namespace parakin::setup
