// Each rank's phases, as a file in the trace format that Perfetto and Chrome open.
#pragma once

#include <string>

#include "core/timers.hpp"
#include "parallel/communicator.hpp"

namespace parakin::output {

/// Throws InputError if the name has a file that is no timeline, or cannot be written. For one
/// rank.
void check_timeline_name(const std::string& name);

/// The timers must have kept their intervals. Collective.
void write_timeline(const std::string& name, const Timers& timers,
                    const parallel::Communicator& ranks);

}  // namespace parakin::output
