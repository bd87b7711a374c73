// Runs a problem's slices: hands each what it reads from the stores, and files what it leaves.
#pragma once

#include <functional>

#include "drivers/problem.hpp"

namespace parakin::drivers {

/// Runs work that does not communicate. If the work throws on any of the processes that share a
/// state, this throws on all of them.
using Together = std::function<void(const std::function<void()>& work)>;
inline void on_one_process(const std::function<void()>& work) { work(); }

void run_start(Problem& problem, State state, const Together& together = on_one_process);

/// On success, the slice's items replace those of the last iteration. An exact slice uses up what
/// the one before it left.
FineOutcome run_slice(Problem& problem, int slice, bool exact, ConstState from, State to,
                      const Together& together = on_one_process);

}  // namespace parakin::drivers
