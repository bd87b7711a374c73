// Products of small matrices. They are too small to repay a call to BLAS, whose bits would also
// depend on its build and its threads.
#pragma once

#include <cstddef>

namespace parakin::velocity {

/// Rows of a matrix, in memory that someone else owns.
template <class Value>
struct MatrixView {
    Value* values;
    std::ptrdiff_t stride;

    [[nodiscard]] Value* row(std::ptrdiff_t i) const { return values + i * stride; }
    [[nodiscard]] MatrixView from(std::ptrdiff_t i, std::ptrdiff_t j) const {
        return {row(i) + j, stride};
    }
};
using Factor = MatrixView<const double>;
using Product = MatrixView<double>;

struct Extents {
    std::ptrdiff_t rows;
    std::ptrdiff_t depth;
    std::ptrdiff_t columns;  ///< a multiple of `lanes`
};

/// out = a b, where a is rows × depth and b is depth × columns.
void multiply(Extents size, Factor a, Factor b, Product out);

}  // namespace parakin::velocity
