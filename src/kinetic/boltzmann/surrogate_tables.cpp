#include "kinetic/boltzmann/surrogate_tables.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "kinetic/boltzmann/boltzmann.hpp"
#include "velocity/modes.hpp"
#include "velocity/transverse_fit.hpp"

namespace parakin::kinetic {
namespace {

using velocity::Layout;
using velocity::Modes;

// An integral, and room to evaluate it near one Maxwellian at a time.
struct TrialIntegral {
    TrialIntegral(const Physics& physics, const Layout& layout)
        : integral(integral_factory(physics, layout)()),
          maxwellian(layout, MaxwellianKind::conservative),
          equilibrium(layout),
          slab(layout.slab_size()),
          rate(layout.slab_size()) {}

    // Takes the integral of M + size · slab. Returns the largest frequency.
    double evaluate(double size) {
        equilibrium.clear();
        equilibrium.add(maxwellian, 1);
        equilibrium.blend(size, slab.data(), slab.data());
        return integral->evaluate(slab.data(), maxwellian, rate.data());
    }

    std::unique_ptr<Integral> integral;
    velocity::Maxwellian maxwellian;
    velocity::Separable equilibrium;
    Buffer slab;
    Buffer rate;
};

}  // namespace

SurrogateTables::SurrogateTables(const Physics& physics, const Layout& fine)
    : soft_((2 * physics.gas.viscosity_index.value() - 1) * kernel_constant(1)),
      hard_((2 - 2 * physics.gas.viscosity_index.value()) * kernel_constant(0.5)) {
    measure_frequency(physics, fine);
    measure_gain(physics, fine.symmetry());
}

void SurrogateTables::measure_frequency(const Physics& physics, const Layout& fine) {
    constexpr int entries = 8;
    constexpr double thermal_speeds_in_box = 8;  // at the last entry, far beyond a resolved gas
    const auto axes = fine.axes();
    step_ = (axes[0].upper - axes[0].lower) / (thermal_speeds_in_box * entries);
    Primitive gas{1, {}, 0};
    for (int a = 0; a < 3; ++a) gas.velocity[a] = 0.5 * (axes[a].lower + axes[a].upper);

    TrialIntegral trial(physics, fine);
    frequencies_.resize(entries);
    double value = 0;
    for (int i = entries; i > 0; --i) {  // a gas too cold for the grid takes a warmer one's
        gas.temperature = i * step_ * i * step_;
        if (trial.maxwellian.fit(gas)) value = trial.evaluate(0);
        frequencies_[i - 1] = value;
    }
}

// K is measured on a grid of its own, which resolves every mode of the gas with ρ = θ = 1.
void SurrogateTables::measure_gain(Physics physics, Symmetry symmetry) {
    constexpr Axis axis{-8, 8, 24};
    constexpr Primitive gas{1, {}, 1};
    constexpr double small = 1e-7;
    const Layout full = Layout::full({axis, axis, axis}, symmetry);
    const Layout quartic = Layout::quartic(full.axes(), symmetry);
    physics.integral = IntegralKind::carleman;
    physics.directions = 32;
    TrialIntegral trial(physics, full);
    static_cast<void>(trial.maxwellian.fit(gas));
    velocity::TransverseFit fit(full, quartic);
    Modes modes(full.nodes(0));
    modes.fit(trial.maxwellian);

    const int rows = quartic.rows();
    const std::ptrdiff_t size = std::ptrdiff_t{rows} * Modes::stride;
    gain_ = Buffer(size * size);
    Buffer mode(quartic.slab_size()), sums(quartic.slab_size());
    // The weights are not orthogonal, so the sums above a degree follow from those up to it.
    const auto close_above = [&](int degree, Buffer& values) {
        fit.spread(gas, values.data(), trial.slab.data(), degree);
        fit.sum(trial.slab.data(), values.data());
    };
    for (std::ptrdiff_t k = 0; k < size; ++k) {
        const int across = Modes::highest - static_cast<int>(k % Modes::stride);
        if (quartic.weights()[k / Modes::stride].degree() > across) continue;
        double* amplitudes = &gain_[k * size];
        amplitudes[k] = 1;
        modes.synthesise(rows, amplitudes, mode.data());
        close_above(across, mode);
        trial.evaluate(-small);
        fit.sum(trial.rate.data(), sums.data());
        for (double& value : sums.span()) value /= small;
        subtract_loss(quartic, gas, HUGE_VAL, mode.data(), sums.data());
        modes.analyse(rows, sums.data(), amplitudes);  // of −K
        for (std::ptrdiff_t n = 0, width = quartic.width(); n <= Modes::highest; ++n) {
            for (std::ptrdiff_t r = 0; r < rows; ++r)
                sums[r * width] = -amplitudes[r * Modes::stride + n];
            close_above(Modes::highest - static_cast<int>(n), sums);
            for (std::ptrdiff_t r = 0; r < rows; ++r)
                amplitudes[r * Modes::stride + n] = sums[r * width];
        }
    }
}

// For hard spheres ν is close to the kernel's constant times √(8/π + c²), and for Maxwell molecules
// ν is the kernel's constant. A row takes the mean of c² across x under its weight, which grows
// with the degree.
void SurrogateTables::subtract_loss(const Layout& layout, const Primitive& gas, double most,
                                    const double* sums, double* slab) const {
    const double* centre = layout.nodes(0).centre.data();
    const double u = gas.velocity[0], coldness = 1 / gas.temperature, soft = soft_, hard = hard_;
    const std::ptrdiff_t width = layout.width();
    for (const velocity::Weight weight : layout.weights()) {
        const double across = 8 / std::numbers::pi + 2 + weight.degree();
        for (std::ptrdiff_t j = 0; j < width; ++j) {
            const double square = across + coldness * (centre[j] - u) * (centre[j] - u);
            slab[j] -= std::min(soft + hard * std::sqrt(square), most) * sums[j];
        }
        slab += width;
        sums += width;
    }
}

double SurrogateTables::largest_frequency(double temperature) const {
    const auto last = static_cast<double>(frequencies_.size() - 1);
    const double place = std::clamp(std::sqrt(temperature) / step_ - 1, 0.0, last);
    const auto below = static_cast<std::size_t>(std::min(place, last - 1));
    return std::lerp(frequencies_[below], frequencies_[below + 1],
                     place - static_cast<double>(below));
}

}  // namespace parakin::kinetic
