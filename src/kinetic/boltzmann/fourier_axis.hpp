// A series of cosines and sines along one velocity axis, about its centre.
#pragma once

#include <array>

#include "velocity/layout.hpp"
#include "velocity/product.hpp"

namespace parakin::kinetic {

/// A matrix with its own memory, whose rows are padded with zeros to whole vectors.
class Matrix {
public:
    Matrix() = default;
    Matrix(int rows, int columns)
        : stride_(velocity::padded_size(columns)), values_(rows * stride_) {}

    double& operator()(int row, int column) { return values_[row * stride_ + column]; }
    [[nodiscard]] velocity::Factor view() const { return {values_.data(), stride_}; }

private:
    std::ptrdiff_t stride_ = 0;
    Buffer values_;
};

/// The modes are the cosines of the wave numbers 0, ..., terms − 1, and then the sines, unless the
/// layout folds the axis. The highest mode of an even grid is left out.
///
/// The matrices of vy and vz act on rows from the left, and those of vx from the right.
struct FourierAxis {
    FourierAxis(const velocity::Layout& layout, int axis);

    [[nodiscard]] std::ptrdiff_t modes() const { return parts * terms; }
    [[nodiscard]] std::ptrdiff_t padded_terms() const { return velocity::padded_size(terms); }

    /// From the cosines (part 0) or the sines (part 1) to the nodes of the lower half. A multiplier
    /// that is odd in this axis has turned cosines into sines, and sines into minus cosines.
    [[nodiscard]] velocity::Factor on_half(int part, bool is_odd) const {
        return halves[part][is_odd ? 1 : 0].view();
    }

    int terms;         ///< as many as half the axis has nodes
    int parts;         ///< 2, or 1 without the sines
    Matrix analysis;   ///< from the values in a slab to the modes
    Matrix synthesis;  ///< from the modes to the values
    std::array<std::array<Matrix, 2>, 2> halves;
};

}  // namespace parakin::kinetic
