#include "kinetic/boltzmann/carleman_tables.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "grid/shared_table.hpp"
#include "kinetic/boltzmann/quadrature.hpp"
#include "kinetic/boltzmann/spectral_box.hpp"

namespace parakin::kinetic {
namespace {

using std::numbers::pi;

/// The axes in which each part of a multiplier is odd.
constexpr std::array<std::array<bool, 3>, 4> parities{
    {{false, false, false}, {true, true, false}, {true, false, true}, {false, true, true}}};

// ∫₀¹ r^(1+a) wave(r z) dr for z up to `most`, tabulated as cubic pieces that are good to 1e-7.
class MultiplierTable {
public:
    MultiplierTable(double (*wave)(double), double a, double most, grid::Group& group) {
        // The quadrature is in √r, which smooths the power.
        std::vector<LineNode> rule = gauss_legendre(32 + static_cast<int>(0.5 * most));
        for (auto& [root, weight] : rule) weight *= 2 * std::pow(root, 3 + 2 * a);
        const auto fill = [&](int i, std::span<double> value) {
            for (const auto& [root, weight] : rule)
                value[0] += weight * wave(root * root * (i - 1) * step);
        };
        values_ = grid::shared_table(group, static_cast<int>(most / step) + 5, 1, fill);
    }

    double operator()(double z) const {
        const double place = std::abs(z) / step;
        const double s = place - std::floor(place);
        const double* p = &values_[static_cast<std::size_t>(place)];
        return s * (s - 1) * ((s + 1) * p[3] - (s - 2) * p[0]) / 6 +
               (s + 1) * (s - 2) * ((s - 1) * p[1] - s * p[2]) / 2;
    }

private:
    static constexpr double step = 0.05;
    std::vector<double> values_;
};

// φ and ψ at a wave vector times R, without their factors.
struct Multipliers {
    MultiplierTable along;
    MultiplierTable across;

    // The values for the four images of a direction, as [φ or ψ][image]. Image a + 1 is mirrored in
    // the axis a.
    [[nodiscard]] std::array<std::array<double, 4>, 2> at(const Vector3& k,
                                                          const Vector3& unit) const {
        std::array<std::array<double, 4>, 2> values{};
        for (int image = 0; image < 4; ++image) {
            const double ahead =
                dot(k, unit) - (image > 0 ? 2 * k[image - 1] * unit[image - 1] : 0);
            values[0][image] = along(ahead);
            values[1][image] = across(std::sqrt(std::max(0.0, dot(k, k) - ahead * ahead)));
        }
        return values;
    }
};

// The part of a multiplier that is odd in the given axes, from its values for the four images.
double part_of(const std::array<double, 4>& images, const std::array<bool, 3>& is_odd) {
    double sum = images[0];
    for (int a = 0; a < 3; ++a) sum += is_odd[a] ? -images[a + 1] : images[a + 1];
    return sum / 4;
}

// The kernel's constant, and all other factors of the sum over directions but their weights.
double strength(double omega, double reach) {
    const double a = 0.5 - omega;
    const double anisotropy =
        0.75 * std::pow(2, -a) * std::sqrt(pi) * std::tgamma(2 + a / 2) / std::tgamma(2.5 + a / 2);
    return 8 * pi * kernel_constant(omega) / anisotropy * std::pow(reach, 4 + 2 * a);
}

}  // namespace

CarlemanTables::CarlemanTables(const Physics& physics, const velocity::Layout& layout,
                               grid::Group& group)
    : kernel(physics, layout.axes()),
      axes{FourierAxis(layout, 0), FourierAxis(layout, 1), FourierAxis(layout, 2)} {
    constexpr double unit = 2 * pi * reach_over_side;  // the first wave number, times R
    const int nx = axes[0].terms, ny = axes[1].terms, nz = axes[2].terms;
    const int size = nx * ny * nz;
    const double omega = physics.gas.viscosity_index.value();
    const double most = unit * std::hypot(nx, ny, nz);
    const Multipliers multipliers{{[](double z) { return std::cos(z); }, 0.5 - omega, most, group},
                                  {j0, 0.5 - omega, most, group}};
    const Axis& axis = layout.nodes(0).axis;
    const double factor = strength(omega, reach_over_side * (axis.upper - axis.lower));
    const bool swappable = layout.symmetry().swappable;
    const std::vector<Direction> directions = first_octant(physics.directions);
    const auto is_kept = [&](const Direction& each) {
        return !swappable || each.unit[1] > each.unit[2];
    };

    // A wave vector's row has the loss, and then φ and ψ of each term.
    const auto fill = [&](int i, std::span<double> row) {
        const int kx = i % nx, ky = i / nx % ny, kz = i / (nx * ny);
        auto next = row.begin() + 1;
        for (const Direction& direction : directions) {
            const auto images = multipliers.at({unit * kx, unit * ky, unit * kz}, direction.unit);
            for (const auto& parity : parities) {
                const double phi = factor * direction.weight * part_of(images[0], parity);
                const double psi = part_of(images[1], parity);
                row[0] += phi * psi;
                if (!is_kept(direction)) continue;
                *next++ = swappable ? 2 * phi : phi;
                *next++ = psi;
            }
        }
    };
    const std::size_t count = parities.size() * std::ranges::count_if(directions, is_kept);
    const std::size_t width = 1 + 2 * count;
    const std::vector<double> table =
        grid::shared_table(group, size, static_cast<int>(width), fill);

    const auto column = [&](std::size_t place) {
        Buffer values(size + velocity::lanes);
        for (int i = 0; i < size; ++i) values[i] = table[i * width + place];
        return values;
    };
    group.together([&] {
        loss = column(0);
        for (std::size_t t = 0; t < count; ++t)
            terms.push_back(
                {parities[t % parities.size()], {column(1 + 2 * t), column(2 + 2 * t)}});
    });
}

double CarlemanTables::bytes(const std::array<Axis, 3>& axes, Symmetry symmetry, int directions) {
    double values = (symmetry.swappable ? 1 : 2) * directions + 1;
    for (const Axis& axis : axes) values *= velocity::stored_nodes(axis, true);
    return values * sizeof(double);
}

}  // namespace parakin::kinetic
