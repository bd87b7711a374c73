#include "parakin/velocity/hermite.hpp"

#include <algorithm>

namespace parakin::velocity {
namespace {

// An axis with too few occupied nodes has no polynomial of some degree, and that term drops out.
double over(double value, double norm, double scale) {
    return norm > 1e-10 * scale ? value / norm : 0;
}

}  // namespace

Hermite::Hermite(const Layout& layout)
    : layout_(layout),
      tables_{Buffer(degrees * layout.nodes(1).padded), Buffer(degrees * layout.nodes(2).padded)} {}

// Gram-Schmidt on 1, c, c², c³.
Hermite::Basis Hermite::orthogonalise(const PowerSums& sums, double u) {
    Basis basis{};
    std::array<Cubic, degrees> products{};  // Σ g P cⁿ Δv
    for (int d = 0; d < degrees; ++d) {
        Cubic& polynomial = basis.polynomials[d];
        polynomial[d] = 1;
        for (int lower = 0; lower < d; ++lower) {
            const double overlap =
                over(products[lower][d], products[lower][lower], sums[2 * lower]);
            for (int n = 0; n <= lower; ++n) polynomial[n] -= overlap * basis.polynomials[lower][n];
        }
        for (int n = d; n < degrees; ++n) {
            for (int m = 0; m <= d; ++m) products[d][n] += polynomial[m] * sums[m + n];
        }
        const auto [p0, p1, p2, p3] = products[d];
        basis.norms[d] = products[d][d] / sums[0];
        basis.powers[d] = {p0, p1 + u * p0, p2 + u * (2 * p1 + u * p0),
                           p3 + u * (3 * p2 + u * (3 * p1 + u * p0))};
    }
    return basis;
}

void Hermite::expand(const Maxwellian& maxwellian, double weight, const NonEquilibrium& part) {
    maxwellian_ = &maxwellian;
    double total = 1;
    for (int a = 0; a < 3; ++a) {
        const double u = maxwellian.state().velocity[a];
        const PowerSums sums = power_sums(layout_.nodes(a), maxwellian.factor(a), u);
        bases_[a] = orthogonalise(sums, u);
        total *= sums[0];
        for (int d = 0; a > 0 && layout_.is_full() && d < degrees; ++d) {
            tabulate(a, d, tables_[a - 1].data() + d * layout_.nodes(a).padded);
        }
    }

    coefficients_ = {};
    coefficients_[0][0][0] = weight * maxwellian.scale();
    const double theta = maxwellian.state().temperature;
    const auto norm = [&](int a, int degree) { return bases_[a].norms[degree]; };
    const auto set = [&](int a, int first, int b, int second, double value) {
        std::array<int, 3> degree{};
        degree[a] += first;
        degree[b] += second;
        coefficients_[degree[0]][degree[1]][degree[2]] = weight * value / total;
    };
    const bool has_squares = std::min({norm(0, 2), norm(1, 2), norm(2, 2)}) > 1e-10 * theta * theta;
    for (int a = 0; a < 3; ++a) {
        const int b = (a + 1) % 3;
        const int c = (a + 2) % 3;
        // The three squares carry no energy only together.
        if (has_squares) set(a, 2, a, 0, part.stress[a][a] / norm(a, 2));
        set(a, 1, b, 1, over(part.stress[a][b], norm(a, 1) * norm(b, 1), theta * theta));
        const double heat =
            over(2 * part.heat_flux[a], norm(a, 3) + norm(a, 1) * (norm(b, 2) + norm(c, 2)),
                 theta * theta * theta);
        set(a, 3, a, 0, heat);
        set(a, 1, b, 2, heat);
        set(a, 1, c, 2, heat);
    }
}

double Hermite::write_term(int degree, double* along, double* across) const {
    tabulate(0, degree, along);
    const auto sum = [&](int y_power, int z_power) {
        return transverse_sum(degree, y_power, z_power);
    };
    if (layout_.is_full()) {
        write_rows(degree, across);
        return sum(0, 0);
    }
    const std::array<double, all_sums> sums{sum(0, 0),
                                            sum(1, 0),
                                            sum(0, 1),
                                            sum(2, 0) + sum(0, 2),
                                            sum(2, 0),
                                            sum(1, 1),
                                            sum(3, 0) + sum(1, 2),
                                            sum(2, 1) + sum(0, 3)};
    std::copy_n(sums.begin(), layout_.rows(), across);
    return sums[sum_1];
}

// g P along one axis.
void Hermite::tabulate(int axis, int degree, double* values) const {
    const auto [p0, p1, p2, p3] = bases_[axis].polynomials[degree];
    const double u = maxwellian_->state().velocity[axis];
    const double* centre = layout_.nodes(axis).centre.data();
    const double* g = maxwellian_->factor(axis);
    for (int j = 0, count = layout_.nodes(axis).padded; j < count; ++j) {
        const double c = centre[j] - u;
        values[j] = g[j] * (p0 + c * (p1 + c * (p2 + c * p3)));
    }
}

void Hermite::write_rows(int degree, double* across) const {
    const Nodes& ny = layout_.nodes(1);
    const Nodes& nz = layout_.nodes(2);
    std::fill_n(across, layout_.rows(), 0.0);
    for (int y = 0; y < ny.axis.cells; ++y, across += nz.axis.cells) {
        for (int c = 0; degree + c < degrees; ++c) {
            double factor = 0;
            for (int b = 0; b < degrees; ++b)
                factor += coefficients_[degree][b][c] * tables_[0][b * ny.padded + y];
            const double* table = tables_[1].data() + c * nz.padded;
            for (int z = 0, count = nz.axis.cells; z < count; ++z) across[z] += factor * table[z];
        }
    }
}

// Σ vy^y_power vz^z_power of a term. A polynomial is orthogonal to all lower powers.
double Hermite::transverse_sum(int degree, int y_power, int z_power) const {
    double sum = 0;
    for (int b = 0; b <= y_power; ++b) {
        for (int c = 0; c <= z_power; ++c) {
            sum += coefficients_[degree][b][c] * bases_[1].powers[b][y_power] *
                   bases_[2].powers[c][z_power];
        }
    }
    return sum;
}

}  // namespace parakin::velocity
