// What the kernels are measured against. All return nanoseconds for each value of f.
#pragma once

namespace parakin::benchmark {

/// The first-order BGK step on the shock tube of 200 × 32³ cells, as plain loops: one pass each for
/// transport, moments and relaxation, and one exponential for every value.
double time_plain_kernel(int steps);

/// The second-order Shakhov step of the cavity on 64² cells and 32² nodes, as plain loops. Its
/// values are the nodes (vx, vy) of each cell.
double time_plain_cavity();
/// That step on 32² cells and 16² nodes.
double time_small_plain_cavity();

/// Reading an array of that size and writing it back.
double time_memory_pass();

}  // namespace parakin::benchmark
