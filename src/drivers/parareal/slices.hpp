// Runs a problem's slices: hands each what it reads from the stores, and files what it leaves.
#pragma once

#include "drivers/parareal/exchange.hpp"
#include "drivers/parareal/problem.hpp"

namespace parakin::parareal {

void run_start(Problem& problem, Exchange& exchange, State state);

/// On success, the slice's items replace those of the last iteration. An exact slice uses up what
/// the one before it left.
FineOutcome run_slice(Problem& problem, Exchange& exchange, int slice, bool exact, ConstState from,
                      State to);

}  // namespace parakin::parareal
