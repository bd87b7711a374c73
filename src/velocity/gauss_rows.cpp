#include "velocity/gauss_rows.hpp"

#include <Eigen/Cholesky>
#include <cmath>

#include "velocity/product.hpp"

namespace parakin::velocity {

GaussRows::GaussRows(const Layout& layout)
    : layout_(layout),
      nodes_{gauss_hermite(nodes_per_axis, layout.is_folded(1)),
             gauss_hermite(nodes_per_axis, layout.is_folded(2))},
      weights_(layout.rows() * rows()),
      duals_(weights_.size()),
      frame_(layout.weights().size() * layout.weights().size()),
      in_frame_(layout.slab_size()) {
    using Matrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
    Eigen::Map<Matrix> weights(weights_.data(), layout.rows(), rows());
    Matrix masses(layout.rows(), rows());
    Eigen::Index row = 0;
    for (const GaussNode y : nodes(1)) {
        for (const GaussNode z : nodes(2)) {
            for (int sum = 0; sum < layout.rows(); ++sum) {
                weights(sum, row) = layout.weights()[sum].from(
                    [&](int a, int b) { return std::pow(y.place, a) * std::pow(z.place, b); });
            }
            masses.col(row) = y.weight * z.weight * weights.col(row);
            ++row;
        }
    }
    Eigen::Map<Matrix>(duals_.data(), rows(), layout.rows()) =
        (masses * weights.transpose()).ldlt().solve(masses).transpose();
}

void GaussRows::spread(const Primitive& gas, const double* sums, double* values) {
    const double speed = std::sqrt(gas.temperature);
    const std::ptrdiff_t count = layout_.rows(), width = layout_.width();
    change_frame(speed, {0, -gas.velocity[1] / speed, -gas.velocity[2] / speed}, sums,
                 in_frame_.data());
    multiply({rows(), count, width}, {duals_.data(), count}, {in_frame_.data(), width},
             {values, width});
}

void GaussRows::sum(const Primitive& gas, const double* values, double* sums) {
    const std::ptrdiff_t width = layout_.width();
    multiply({layout_.rows(), rows(), width}, {weights_.data(), rows()}, {values, width},
             {in_frame_.data(), width});
    change_frame(1 / std::sqrt(gas.temperature), gas.velocity, in_frame_.data(), sums);
}

// Weights in vy² + vz² go with a gas that does not move across x, and only scale.
void GaussRows::change_frame(double unit, const Vector3& shift, const double* from, double* to) {
    using Powers = std::array<std::array<double, 5>, 5>;  // of vᵏ in (v / unit + shift)ⁿ
    const auto expand = [step = 1 / unit](double by) {
        Powers powers{{{1}}};
        for (std::size_t n = 1; n < powers.size(); ++n) {
            for (std::size_t k = 0; k <= n; ++k)
                powers[n][k] = by * powers[n - 1][k] + (k > 0 ? step * powers[n - 1][k - 1] : 0);
        }
        return powers;
    };
    const Powers y = expand(shift[1]), z = expand(shift[2]);
    double* entry = frame_.data();
    for (const Weight row : layout_.weights()) {
        const int radial = 2 * row.r2;
        for (const Weight column : layout_.weights()) {
            *entry++ = row.r2 == column.r2
                           ? y[row.y][column.y] * z[row.z][column.z] * y[radial][radial]
                           : 0;
        }
    }
    const std::ptrdiff_t count = layout_.rows(), width = layout_.width();
    multiply({count, count, width}, {frame_.data(), count}, {from, width}, {to, width});
}

}  // namespace parakin::velocity
