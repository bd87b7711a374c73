// f(x, v): one slab for each cell, in memory that someone else owns.
#pragma once

#include <cstddef>

#include "core/buffer.hpp"
#include "velocity/layout.hpp"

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
    [[nodiscard]] Slabs part(int first, int count) const {
        return {(*this)[first] - lanes, stride_ - lanes, count};
    }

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

/// For arrays that one kernel walks beside f: the size of a slab, with a gap that differs for each
/// `kind` from 1 on. With equal strides, their loads and stores would keep meeting in the caches.
inline std::ptrdiff_t staggered(std::ptrdiff_t slab_size, int kind) {
    return slab_size + lanes * (2 + std::ptrdiff_t{4} * kind);
}

/// Slabs with their own memory.
class SlabArray : private Buffer, public Distribution {
public:
    SlabArray(std::ptrdiff_t slab_size, int cells)
        : Buffer(footprint(slab_size, cells)), Distribution(Buffer::data(), slab_size, cells) {}

    using Distribution::operator[];
};

}  // namespace parakin::velocity
