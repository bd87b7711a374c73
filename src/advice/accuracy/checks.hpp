// The faults that show in an input or a result, without a second run. Each check returns a warning,
// if one is due.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/history.hpp"
#include "setup/case.hpp"

namespace parakin::advice {

/// Whether each cell resolves the Debye length of its gas, and of the gas that flows into it. The
/// warning does not start with the place of a key.
std::optional<std::string> check_debye_length(const Settings& settings, const History& history);
/// Whether the steps keep the phase of a plasma oscillation over the whole run.
std::optional<std::string> check_plasma_period(const setup::Case& run,
                                               std::span<const Moments> initial);

/// Whether parareal's tolerance is well below the flow's own variation: as the initial data, the
/// ends and the force foretell that variation, or as a result shows it.
std::optional<std::string> check_tolerance(const setup::Case& run,
                                           std::span<const Moments> initial);
std::optional<std::string> check_tolerance(const setup::Case& run, const History& history);

/// Whether gas can pass through a gap that is narrower than the cells resolve.
std::optional<std::string> check_gaps(const setup::Case& run);

/// A warning for each outflow side through which gas keeps entering, or through which a flow that
/// should be steady leaves below the speed of sound.
std::vector<std::string> check_outflows(const setup::Case& run, const History& result);

}  // namespace parakin::advice
