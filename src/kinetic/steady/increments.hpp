// Changes of f, in single precision. An iteration needs a change only to a few digits, since the
// next residual is again taken from f in full. So the changes take half the memory, and half the
// time.
#pragma once

#include <cstddef>
#include <span>

#include "core/buffer.hpp"
#include "velocity/combine.hpp"

namespace parakin::kinetic {

/// Slabs in single precision, zero at first. The size of a slab is even.
class Increments {
public:
    Increments(std::ptrdiff_t slab_size, int slabs)
        : size_(slab_size), memory_(slab_size / 2 * slabs) {}

    [[nodiscard]] std::span<float> operator[](int slab) {
        return {reinterpret_cast<float*>(memory_.data()) + slab * size_,
                static_cast<std::size_t>(size_)};
    }
    /// The slabs as a message.
    [[nodiscard]] std::span<double> packed() { return memory_.span(); }

private:
    std::ptrdiff_t size_;
    Buffer memory_;
};

/// out = a
void narrow(velocity::Scaled a, std::span<float> out);
/// out += weight · change
void accumulate(float weight, std::span<const float> change, std::span<float> out);
void accumulate(double weight, std::span<const float> change, double* out);

/// One cell's part of the end of an iteration with Anderson's acceleration. The history holds the
/// differences between successive results, the newest first. That one starts as the last shift, and
/// lacks this iteration's two changes.
struct Finish {
    double unit;                   ///< of the increments
    std::span<const float> swept;  ///< the sweep's change, which f already has
    const double* correction;
    std::span<float* const> history;
    std::span<const double> weights;  ///< of the first differences, in the shift
};

/// Completes the newest difference, and adds the correction and the shift to f. The shift takes the
/// place of the oldest difference.
void finish(const Finish& step, double* f);

/// out = weight · slab, for a copy that is seldom read, and so passes the caches by.
void put_aside(std::ptrdiff_t size, velocity::Scaled slab, double* out);

}  // namespace parakin::kinetic
