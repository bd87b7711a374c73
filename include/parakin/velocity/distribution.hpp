// f(x, v): one slab for each cell, in memory that someone else owns.
#pragma once

#include <cstddef>

#include "parakin/core/buffer.hpp"
#include "parakin/velocity/layout.hpp"

namespace parakin::velocity {

/// A vector of zeros stands before and after every slab. A stencil along vx may so read one value
/// beyond it, and slabs whose size is a power of two do not compete for the same cache sets.
template <class Value>
class Slabs {
public:
    Slabs(Value* memory, std::ptrdiff_t slab_size, int cells)
        : first_(memory + lanes), stride_(slab_size + lanes), cells_(cells) {}

    /// The number of values, zero at first, that the memory must have.
    static std::size_t footprint(std::ptrdiff_t slab_size, int cells) {
        return static_cast<std::size_t>(slab_size + lanes) * cells + lanes;
    }

    Value* operator[](int cell) const { return first_ + cell * stride_; }
    [[nodiscard]] int cells() const { return cells_; }

    operator Slabs<const double>() const {  // NOLINT(google-explicit-constructor)
        return {first_ - lanes, stride_ - lanes, cells_};
    }

private:
    Value* first_;
    std::ptrdiff_t stride_;
    int cells_;
};

using Distribution = Slabs<double>;
using ConstDistribution = Slabs<const double>;

/// Slabs with their own memory.
class SlabArray : private Buffer, public Distribution {
public:
    SlabArray(std::ptrdiff_t slab_size, int cells)
        : Buffer(footprint(slab_size, cells)), Distribution(Buffer::data(), slab_size, cells) {}

    using Distribution::operator[];
};

}  // namespace parakin::velocity
