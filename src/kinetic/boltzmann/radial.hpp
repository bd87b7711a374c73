// The Boltzmann integral with a quadrature in the relative speed (Gamba, Haack, Hauck and Hu).
//
// With the relative speed r up to R, and means ⟨·⟩ over the directions n and n',
//
//   gain(v) = ∫ 4π C r^(γ+2) ⟨ P(v + r n'/2) ⟩ dr,    P(w) = ⟨ f(w + r n/2) f(w − r n/2) ⟩
//   loss(v) = f(v) ν(v),   ν(v) = ∫ 4π C r^(γ+2) ⟨ f(v + r n') ⟩ dr.
//
// On the periodic box a shift is a phase, and a mean over n' is a factor sinc(r|k|). Only the mean
// over n needs a quadrature, and its integrand is even, so half the sphere serves.
#pragma once

#include <array>
#include <complex>
#include <memory>
#include <vector>

#include "core/buffer.hpp"
#include "kinetic/boltzmann/fft.hpp"
#include "kinetic/boltzmann/integral.hpp"
#include "kinetic/boltzmann/kernel.hpp"

namespace parakin::kinetic {

/// The parts of the integral that do not depend on f, shared by a rank's threads.
struct RadialTables {
    RadialTables(const Physics& physics, const std::array<Axis, 3>& axes);

    /// A shift by r n/2, which factors along the axes.
    struct Shift {
        double weight;
        std::array<std::vector<std::complex<double>>, 3> phases;
        /// The shift as a cyclic convolution, stored twice over so that no index wraps.
        std::array<std::vector<double>, 3> stencils;
    };
    struct Radius {
        std::vector<Shift> shifts;
        std::vector<double> gain;  ///< by |k|²
    };

    Kernel kernel;
    std::array<int, 3> cells;
    Fft fft;
    std::vector<int> squares;  ///< |k|² of each mode
    std::vector<Radius> radii;
    std::vector<double> loss;  ///< by |k|²
};

/// The layout is the full one, without a fold.
class RadialIntegral final : public Integral {
public:
    RadialIntegral(std::shared_ptr<const RadialTables> tables, const velocity::Layout& layout);

    void evaluate(const double* slab, const velocity::Maxwellian& maxwellian, double* out) override;

private:
    void unpack(const double* slab, const velocity::Maxwellian& maxwellian);
    void shift_spectrum(const RadialTables::Shift& shift);
    void add_product(const RadialTables::Shift& shift);
    void add_weighted(const std::vector<double>& weights, const Buffer& spectrum,
                      Buffer& sum) const;
    void collision_frequency(const Buffer& spectrum, Buffer& values);

    std::shared_ptr<const RadialTables> tables_;
    const velocity::Layout& layout_;
    std::array<std::vector<double>, 3> factors_;  ///< of M
    std::array<std::vector<double>, 3>
        shifted_;  ///< each factor shifted ahead, times it shifted behind
    Buffer f_, equilibrium_, ahead_, behind_, product_;
    Buffer f_spectrum_, ahead_spectrum_, behind_spectrum_, gain_spectrum_;
};

}  // namespace parakin::kinetic
