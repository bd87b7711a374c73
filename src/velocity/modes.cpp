#include "velocity/modes.hpp"

#include <cmath>

#include "velocity/product.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "velocity/modes.cpp"
#include <hwy/foreach_target.h>

#include "velocity/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace parakin::velocity::HWY_NAMESPACE {
using namespace simd::HWY_NAMESPACE;

HWY_INLINE double inner(std::ptrdiff_t width, const double* a, const double* b) {
    Vec sum = zero();
    for (std::ptrdiff_t j = 0; j < width; j += stride())
        sum = hn::MulAdd(load(a + j), load(b + j), sum);
    return total(sum);
}

// Stieltjes's recurrence, b(n+1) P(n+1) = (v − a(n)) P(n) − b(n) P(n−1), from the P(0) that is
// given.
void orthonormalise(const Nodes& nodes, const double* gaussian, double* polynomials,
                    double* shapes) {
    const std::ptrdiff_t width = nodes.padded;
    const Vec scale = broadcast(1 / inner(width, gaussian, polynomials));
    const double least = 1e-6 * nodes.spacing * nodes.spacing;
    double mean = 0, spread = 0;
    for (std::ptrdiff_t n = 0; n <= Modes::highest; ++n) {
        double* p = polynomials + n * width;
        double* shape = shapes + n * width;
        Vec norm = zero(), first = zero();
        for (std::ptrdiff_t j = 0; j < width; j += stride()) {
            const Vec v = load(nodes.centre.data() + j);
            Vec next =
                n == 0 ? load(p + j) : hn::Mul(hn::Sub(v, broadcast(mean)), load(p - width + j));
            if (n > 1) next = hn::NegMulAdd(broadcast(spread), load(p - 2 * width + j), next);
            const Vec weighted = hn::Mul(hn::Mul(scale, load(gaussian + j)), next);
            norm = hn::MulAdd(weighted, next, norm);
            first = hn::MulAdd(hn::Mul(v, weighted), next, first);
            store(next, p + j);
            store(weighted, shape + j);
        }
        const double square = total(norm);
        const bool exists = n == 0 || (spread > 0 && square > least);
        mean = exists ? total(first) / square : 0;
        spread = exists ? std::sqrt(square) : 0;
        if (n == 0) continue;
        const Vec unit = broadcast(exists ? 1 / spread : 0);
        for (std::ptrdiff_t j = 0; j < width; j += stride()) {
            store(hn::Mul(unit, load(p + j)), p + j);
            store(hn::Mul(unit, load(shape + j)), shape + j);
        }
    }
}

void take_amplitudes(std::ptrdiff_t rows, std::ptrdiff_t width, const double* polynomials,
                     const double* values, double* amplitudes) {
    for (std::ptrdiff_t row = 0; row < rows; ++row) {
        for (std::ptrdiff_t n = 0; n <= Modes::highest; ++n)
            amplitudes[row * Modes::stride + n] =
                inner(width, polynomials + n * width, values + row * width);
    }
}

}  // namespace parakin::velocity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::velocity {

HWY_EXPORT(orthonormalise);
HWY_EXPORT(take_amplitudes);

Modes::Modes(const Nodes& nodes)
    : nodes_(nodes),
      polynomials_((highest + 1) * nodes.centre.size()),
      shapes_(polynomials_.size()) {
    for (int node = 0; node < nodes.axis.cells; ++node) polynomials_[nodes.position(node)] = 1;
}

void Modes::fit(const double* gaussian) {
    HWY_DYNAMIC_DISPATCH(orthonormalise)(nodes_, gaussian, polynomials_.data(), shapes_.data());
}

void Modes::analyse(int rows, const double* values, double* amplitudes) const {
    HWY_DYNAMIC_DISPATCH(take_amplitudes)
    (rows, nodes_.padded, polynomials_.data(), values, amplitudes);
}

void Modes::synthesise(int rows, const double* amplitudes, double* values) const {
    multiply({rows, highest + 1, nodes_.padded}, {amplitudes, stride},
             {shapes_.data(), nodes_.padded}, {values, nodes_.padded});
}

}  // namespace parakin::velocity
#endif
