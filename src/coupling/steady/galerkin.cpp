#include "coupling/steady/galerkin.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <numeric>

#include "gas/gas.hpp"
#include "parakin/core/error.hpp"

namespace parakin::coupling {
namespace {

using velocity::Grad;

struct Monomial {
    double factor;
    std::array<int, 3> degrees;
};

// The polynomials of grad.hpp, with θ = 0.
const std::array<std::vector<Monomial>, Grad::count> polynomials{{
    {{1, {0, 0, 0}}},
    {{1, {1, 0, 0}}},
    {{1, {0, 1, 0}}},
    {{1, {0, 0, 1}}},
    {{0.5, {2, 0, 0}}, {0.5, {0, 2, 0}}, {0.5, {0, 0, 2}}},
    {{2.0 / 3, {2, 0, 0}}, {-1.0 / 3, {0, 2, 0}}, {-1.0 / 3, {0, 0, 2}}},
    {{1, {1, 1, 0}}},
    {{1, {1, 0, 1}}},
    {{0.5, {3, 0, 0}}, {0.5, {1, 2, 0}}, {0.5, {1, 0, 2}}},
    {{0.5, {0, 2, 0}}, {-0.5, {0, 0, 2}}},
    {{1, {0, 1, 1}}},
    {{0.5, {2, 1, 0}}, {0.5, {0, 3, 0}}, {0.5, {0, 1, 2}}},
    {{0.5, {2, 0, 1}}, {0.5, {0, 2, 1}}, {0.5, {0, 0, 3}}},
}};

// The nearest gas of the density 1 that lies well inside the velocity box, and spans a few nodes.
Primitive resolved_gas(const velocity::Layout& layout, Primitive gas) {
    if (!is_physical(gas)) gas = {};
    gas.density = 1;
    for (int a = 0; a < 3; ++a) {
        const Axis& axis = layout.nodes(a).axis;
        const double reach = 0.4 * (axis.centre(axis.cells - 1) - axis.centre(0));
        gas.velocity[a] = std::clamp(gas.velocity[a], axis.middle() - reach, axis.middle() + reach);
    }
    const auto [coldest, hottest] = velocity::temperature_range(layout.axes(), gas.velocity);
    const double spacing = layout.spacing_for(gas);
    gas.temperature = std::min(std::max({gas.temperature, 0.3 * spacing * spacing, 1.1 * coldest}),
                               0.5 * (coldest + hottest));
    return gas;
}

Vector3 times(double factor, const Vector3& v) {
    return {factor * v[0], factor * v[1], factor * v[2]};
}

}  // namespace

Galerkin::Galerkin(const velocity::Layout& layout)
    : layout_(layout),
      indices_(Grad::indices(layout)),
      maxwellian_(layout, MaxwellianKind::conservative),
      term_(layout),
      form_(layout),
      slab_(layout.slab_size()),
      row_(std::max({layout.nodes(0).padded, layout.nodes(1).padded, layout.nodes(2).padded})) {}

// The matrix whose columns are map(a unit change of each moment).
template <class Map>
Galerkin::Matrix Galerkin::matrix_of(Map map) const {
    const int size = static_cast<int>(indices_.size());
    Matrix matrix(size, size);
    for (int column = 0; column < size; ++column) {
        Grad unit;
        unit[indices_[column]] = 1;
        const Grad image = map(unit);
        for (int row = 0; row < size; ++row) matrix(row, column) = image[indices_[row]];
    }
    return matrix;
}

// The functions of the conserved moments are the derivatives of the Maxwellian, which collisions
// leave alone. On a coarse grid they have a little stress and heat flux too.
void Galerkin::fit(const Primitive& gas) {
    if (!maxwellian_.fit(resolved_gas(layout_, gas)))
        throw RunError("the velocity grid is too coarse for the steady solver");
    const Primitive& frame = maxwellian_.state();
    for (int a = 0; a < 3; ++a) powers_[a] = powers(a);
    to_rest_ = matrix_of([&](const Grad& sums) { return sums.shifted(times(-1, frame.velocity)); });

    Matrix gram = products(powers_);
    gram.diagonal() *= 1 + 1e-13;  // two nodes along an axis do not tell all polynomials apart
    const Matrix sums = to_rest_ * gram;
    const int count = conserved();
    basis_ = (to_frame(gas) * sums).inverse();
    basis_.leftCols(count).setZero();
    basis_.topLeftCorner(count, count) = sums.topLeftCorner(count, count).inverse();
    sums_ = sums * basis_;
}

Galerkin::Matrix Galerkin::to_frame(const Primitive& gas) const {
    const Primitive frame = resolved_gas(layout_, gas);
    return matrix_of([&](const Grad& sums) { return sums.in_frame(frame); });
}

// With a side, each node counts with its speed towards that side, if it moves that way.
Galerkin::Powers Galerkin::powers(int axis, std::optional<int> side) {
    const velocity::Nodes& nodes = layout_.nodes(axis);
    const double* g = maxwellian_.factor(axis);
    const double total = nodes.spacing * std::accumulate(g, g + nodes.padded, 0.0);
    for (int j = 0; j < nodes.padded; ++j)
        row_[j] = g[j] / total * (side ? std::max(0.0, (2 * *side - 1) * nodes.centre[j]) : 1);
    return velocity::power_sums(nodes, row_.data(), maxwellian_.state().velocity[axis]);
}

// The sums of the products of every two polynomials.
Galerkin::Matrix Galerkin::products(const std::array<Powers, 3>& powers) const {
    const int size = static_cast<int>(indices_.size());
    Matrix matrix(size, size);
    for (int i = 0; i < size; ++i) {
        for (int j = 0; j <= i; ++j) {
            double sum = 0;
            for (const auto& [p, m] : polynomials[indices_[i]]) {
                for (const auto& [q, n] : polynomials[indices_[j]])
                    sum += p * q * powers[0][m[0] + n[0]] * powers[1][m[1] + n[1]] *
                           powers[2][m[2] + n[2]];
            }
            matrix(i, j) = matrix(j, i) = sum;
        }
    }
    return matrix;
}

Galerkin::Matrix Galerkin::outflow(int axis, int side) {
    std::array half = powers_;
    half[axis] = powers(axis, side);
    return to_rest_ * products(half) * basis_;
}

// Each function is a central difference of Grad's distribution. A wall need not be linear, so each
// goes through the wall on top of the Maxwellian. That has the pressure of the end's gas, which
// is what an opening holds.
Galerkin::Matrix Galerkin::outflow(kinetic::Wall& wall, const grid::Face& face,
                                   const Primitive& gas) {
    const Primitive& frame = maxwellian_.state();
    const double density = is_vacuum(gas.density) ? 1 : Gas::pressure(gas) / frame.temperature;
    const Moments cell = density * parakin::conserved(frame);
    term_.clear();
    term_.add(maxwellian_, density);
    const auto flux = [&] {
        term_.blend(1, slab_.data(), slab_.data());
        wall.emit(gas, slab_.data());
        velocity::multiply_by_speed(layout_, kinetic::normal_of(face), slab_.data());
        return form_.project(slab_.data(), {});
    };
    std::ranges::fill(slab_.span(), 0.0);
    const Grad own = flux();
    const double speed = std::sqrt(frame.temperature + dot(frame.velocity, frame.velocity));
    return matrix_of([&](const Grad& unit) {
        const double size =
            unit[Grad::mass] != 0 ? speed * speed : (unit[Grad::energy] != 0 ? 1 : speed);
        const double step = 1e-4 * cell.mass * frame.temperature / size;
        const Grad change = step * unit;
        if (!form_.expand(cell - 0.5 * change.conserved(), change, 0, nullptr, slab_.data()))
            return Grad();
        return 1 / step * (own - flux());
    });
}

// The force shifts every velocity, and the sums are cubic in the shift.
Galerkin::Matrix Galerkin::acceleration(const Vector3& force) const {
    const double time = 1e-4 * std::sqrt(maxwellian_.state().temperature / dot(force, force));
    const Matrix rate = matrix_of([&](const Grad& sums) {
        return 0.5 / time * (sums.shifted(times(-time, force)) - sums.shifted(times(time, force)));
    });
    return rate * sums_;
}

}  // namespace parakin::coupling
