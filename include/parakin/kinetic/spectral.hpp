// The Boltzmann integral by the fast spectral method (Gamba, Haack, Hauck and Hu), for the
// isotropic kernel B = C |v − v*|^γ / 4π with γ = 2 − 2ω.
//
// With the relative speed r up to R, and means ⟨·⟩ over the directions n and n',
//
//   gain(v) = ∫ 4π C r^(γ+2) ⟨ P(v + r n'/2) ⟩ dr,    P(w) = ⟨ f(w + r n/2) f(w − r n/2) ⟩
//   loss(v) = f(v) ν(v),   ν(v) = ∫ 4π C r^(γ+2) ⟨ f(v + r n') ⟩ dr.
//
// On the periodic box a shift is a phase, and a mean over n' is a factor sinc(r|k|). Only the mean
// over n needs a quadrature, and it is even, so half the sphere serves.
//
// Far from the bulk of the gas every partner is beyond R, so ν would vanish and whatever is there
// would stream freely for ever. The true ν is least at the mean velocity. Where it falls below
// that, the difference relaxes f towards its Maxwellian.
#pragma once

#include <array>
#include <complex>
#include <memory>
#include <vector>

#include "parakin/core/buffer.hpp"
#include "parakin/core/settings.hpp"
#include "parakin/kinetic/fft.hpp"
#include "parakin/velocity/maxwellian.hpp"

namespace parakin::kinetic {

/// What does not depend on f. The threads of a rank share one.
struct SpectralTables {
    explicit SpectralTables(const Settings& settings);

    /// A shift by r n/2, which factors along the axes.
    struct Shift {
        double weight;
        std::array<std::vector<std::complex<double>>, 3> phases;
        /// The same as a cyclic convolution, twice over so that no index wraps.
        std::array<std::vector<double>, 3> stencils;
    };
    struct Radius {
        std::vector<Shift> shifts;
        std::vector<double> gain;  ///< by |k|²
    };

    [[nodiscard]] std::size_t bytes() const;

    std::array<int, 3> cells;
    Fft fft;
    std::vector<int> squares;  ///< |k|² of each mode
    std::vector<Radius> radii;
    std::vector<double> loss;  ///< by |k|²
};

/// Each thread needs its own. The layout is the full one.
class SpectralIntegral {
public:
    SpectralIntegral(std::shared_ptr<const SpectralTables> tables, const velocity::Layout& layout);

    /// out = Q(f, f) − Q(M, M). The second term is only the method's error at the Maxwellian, which
    /// so stays exactly as it is. Returns the largest collision frequency ν.
    double evaluate(const double* slab, const velocity::Maxwellian& maxwellian, double* out);

private:
    void unpack(const double* slab, const velocity::Maxwellian& maxwellian);
    void shift_spectrum(const SpectralTables::Shift& shift);
    void add_product(const SpectralTables::Shift& shift);
    void add_weighted(const std::vector<double>& weights, const Buffer& spectrum,
                      Buffer& sum) const;
    void collision_frequency(const Buffer& spectrum, Buffer& values);

    std::shared_ptr<const SpectralTables> tables_;
    const velocity::Layout& layout_;
    std::array<std::vector<double>, 3> factors_;  ///< of M
    std::array<std::vector<double>, 3> shifted_;  ///< their products after both shifts
    Buffer f_, equilibrium_, ahead_, behind_, product_;
    Buffer f_spectrum_, ahead_spectrum_, behind_spectrum_, gain_spectrum_;
};

}  // namespace parakin::kinetic
