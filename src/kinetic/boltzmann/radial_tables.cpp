#include <cmath>
#include <numbers>

#include "kinetic/boltzmann/quadrature.hpp"
#include "kinetic/boltzmann/radial.hpp"
#include "kinetic/boltzmann/spectral_box.hpp"

namespace parakin::kinetic {
namespace {

using std::numbers::pi;

double sinc(double x) { return x == 0 ? 1 : std::sin(x) / x; }

int wave_number(int index, int cells) { return 2 * index > cells ? index - cells : index; }

RadialTables::Shift make_shift(const std::array<int, 3>& cells, const Direction& direction,
                               double turns) {
    RadialTables::Shift shift{direction.weight, {}, {}};
    for (int a = 0; a < 3; ++a) {
        const int count = cells[a];
        shift.stencils[a].resize(2 * count);
        for (int i = 0; i < count; ++i) {
            const int k = wave_number(i, count);
            const double angle = 2 * pi * k * turns * direction.unit[a];
            // The highest mode of an even grid stands for both signs of k.
            const std::complex<double> phase(std::cos(angle) / count,
                                             2 * i == count ? 0 : std::sin(angle) / count);
            shift.phases[a].push_back(phase);
            for (int j = 0; j < 2 * count; ++j)
                shift.stencils[a][j] += (phase * std::polar(1.0, 2 * pi * k * j / count)).real();
        }
    }
    return shift;
}

}  // namespace

RadialTables::RadialTables(const Physics& physics, const std::array<Axis, 3>& axes)
    : kernel(physics, axes), cells{axes[0].cells, axes[1].cells, axes[2].cells}, fft(axes) {
    int beyond = 1;
    for (const int count : cells) beyond += (count / 2) * (count / 2);
    for (int row = 0; row < cells[1] * cells[2]; ++row) {
        const int y = row / cells[2], z = row % cells[2];
        const int ky = wave_number(y, cells[1]), kz = wave_number(z, cells[2]);
        for (int x = 0; x <= cells[0] / 2; ++x) squares.push_back(x * x + ky * ky + kz * kz);
    }

    const Axis& axis = axes[0];
    const double period = axis.upper - axis.lower;
    const double reach = largest_relative_speed(period);
    const double omega = physics.gas.viscosity_index.value();
    loss.resize(beyond);
    for (const auto& [place, weight] : gauss_legendre(physics.radial_nodes)) {
        const double r = place * reach;
        const double strength = 4 * pi * kernel_constant(omega) * std::pow(r, 4 - 2 * omega) *
                                weight * reach / static_cast<double>(fft.size());
        Radius& radius = radii.emplace_back();
        radius.gain.resize(beyond);
        for (int square = 0; square < beyond; ++square) {
            const double angle = 2 * pi * std::sqrt(square) * r / period;
            radius.gain[square] = strength * sinc(0.5 * angle);
            loss[square] += strength * sinc(angle);
        }
        for (const Direction& direction : half_sphere(physics.directions)) {
            radius.shifts.push_back(make_shift(cells, direction, 0.5 * r / period));
        }
    }
}

}  // namespace parakin::kinetic
