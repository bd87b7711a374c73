// Linear combinations of slabs. `size` is a multiple of `lanes`, and `out` may be one of the terms.
#pragma once

#include <cstddef>

namespace parakin::velocity {

/// The third and the fourth term are left out if they have no values.
struct Scaled {
    double weight;
    const double* values;
};

void combine(std::ptrdiff_t size, Scaled a, Scaled b, double* out);
void combine(std::ptrdiff_t size, Scaled a, Scaled b, Scaled c, double* out);
void combine(std::ptrdiff_t size, Scaled a, Scaled b, Scaled c, Scaled d, double* out);

}  // namespace parakin::velocity
